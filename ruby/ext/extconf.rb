# frozen_string_literal: true

# Compiles the library with Cargo, and writes the Makefile by which RubyGems installs it.

require "fileutils"
require "rbconfig"
require "tmpdir"

library = "libgizmo.#{RbConfig::CONFIG["SOEXT"]}"
cargo = ENV.fetch("CARGO", "cargo")
manifest = File.expand_path("../../Cargo.toml", __dir__)

Dir.mktmpdir("gizmo") do |scratch|
  target = ENV.fetch("CARGO_TARGET_DIR", scratch)
  built = system(cargo, *%w[build --release --locked --lib --no-default-features],
                 "--manifest-path", manifest, "--target-dir", target)
  abort "gizmo's source gem needs Rust, and `#{cargo}` was not found. Install Rust, or a platform gem." if built.nil?
  abort "Cargo could not compile gizmo's library: see its message above." unless built

  FileUtils.cp(File.join(target, "release", library), library)
end

File.write("Makefile", <<~MAKE)
  sitearchdir = #{RbConfig::CONFIG["sitearchdir"]}

  all clean:

  install:
  \tmkdir -p "$(DESTDIR)$(sitearchdir)/gizmo"
  \tmv #{library} "$(DESTDIR)$(sitearchdir)/gizmo/"
MAKE
