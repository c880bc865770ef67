# frozen_string_literal: true

# Compiles the library with Cargo, and writes the Makefile by which RubyGems installs it.

require "fileutils"
require "json"
require "open3"
require "rbconfig"
require "tmpdir"
require_relative "licences"

library = "libgizmo.#{RbConfig::CONFIG["SOEXT"]}"
cargo = ENV.fetch("CARGO", "cargo")
manifest = File.expand_path("../../Cargo.toml", __dir__)

Dir.mktmpdir("gizmo") do |scratch|
  target = ENV.fetch("CARGO_TARGET_DIR", scratch)
  report, status = Open3.capture2(cargo, *%w[build --release --locked --lib --no-default-features],
                                  "--manifest-path", manifest, "--target-dir", target,
                                  "--message-format", "json-render-diagnostics")
  abort "Cargo could not compile gizmo's library: see its message above." unless status.success?

  # Cargo says where it is, which depends on any target that the environment or a configuration names.
  files = report.b.lines.grep(/\A\{/).flat_map { |line| JSON.parse(line).fetch("filenames", []) }
  built = files.find { |file| File.basename(file) == library }
  abort "Cargo made no #{library}: it is set to build for a target that this Ruby cannot load." unless built

  FileUtils.cp(built, library)
rescue Errno::ENOENT
  abort "gizmo's source gem needs Rust, and `#{cargo}` was not found. Install Rust, or a platform gem."
end
Licences.write(Licences::FILE)

File.write("Makefile", <<~MAKE)
  sitearchdir = #{RbConfig::CONFIG["sitearchdir"]}

  all clean:

  install:
  \tmkdir -p "$(DESTDIR)$(sitearchdir)/gizmo"
  \tmv #{library} #{Licences::FILE} "$(DESTDIR)$(sitearchdir)/gizmo/"
MAKE
