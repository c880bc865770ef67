# frozen_string_literal: true

# Builds a gem for this platform, which carries the library ready built.

require "fileutils"
require "rubygems/package"
require "tmpdir"
require_relative "licences"

abort "usage: ruby platform_gem.rb LIBRARY OUTPUT_DIRECTORY" unless ARGV.size == 2
library, output = ARGV.map { |path| File.expand_path(path) }
root = File.expand_path("../..", __dir__)

spec = Gem::Specification.load(File.join(root, "gizmo.gemspec"))
spec.platform = Gem::Platform.local
spec.extensions = []
spec.requirements = []
copies = spec.files.grep(%r{\Aruby/(lib|sig)/|\.md\z|\ALICENSE}).to_h { |file| [file, File.join(root, file)] }
copies["ruby/lib/gizmo/#{File.basename(library)}"] = library
spec.files = [*copies.keys, Licences::FILE]

Dir.mktmpdir("gizmo") do |stage|
  Dir.chdir(stage) do
    copies.each do |file, source|
      FileUtils.mkdir_p(File.dirname(file))
      FileUtils.cp(source, file)
    end
    Licences.write(Licences::FILE)
    Gem::Package.build(spec, false, false, File.join(output, spec.file_name))
  end
end
