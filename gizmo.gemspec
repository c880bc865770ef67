# frozen_string_literal: true

Gem::Specification.new do |spec|
  spec.name = "gizmo"
  spec.version = File.read(File.join(__dir__, "Cargo.toml"))[/^version = "(.+)"/, 1]
  spec.summary = "Streaming compression for true/false event streams and for bytes"
  spec.description = "FFI bindings to the gizmo library, with a drop-in for Ruby Quiz #94."
  spec.authors = ["The gizmo contributors"]
  spec.license = "MIT"
  # The name is another project's on the public registry, so `gem push` is refused.
  spec.metadata["allowed_push_host"] = "https://unpublished.invalid"
  spec.metadata["rubygems_mfa_required"] = "true"
  spec.required_ruby_version = ">= 3.1"

  # Cargo.toml names the cli test, and Cargo refuses the manifest if that file is missing.
  spec.files = Dir.glob(
    %w[ruby/lib/**/*.rb ruby/sig/*.rbs ruby/ext/{extconf,licences}.rb docs/ruby.md README.md LICENSE packaging/licences
       Cargo.toml Cargo.lock build.rs src/**/*.* tests/cli/main.rs],
    base: __dir__
  )
  spec.require_paths = ["ruby/lib"]
  spec.extensions = ["ruby/ext/extconf.rb"]
  spec.requirements = ["Rust's cargo, to install the source gem"]
  spec.add_dependency "ffi", "~> 1.15"
end
