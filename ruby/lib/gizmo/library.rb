# frozen_string_literal: true

require "ffi"

module Gizmo
  # Finds the shared library.
  module Library
    FILE = FFI.map_library_name("gizmo")
    SONAME = "libgizmo.so.0"
    ADVICE = "Reinstall the gem with Rust's `cargo` on the PATH, from gizmo's source. Or run " \
             "`cargo build --release --lib` there, and set GIZMO_LIBRARY to the path of " \
             "target/release/#{FILE}.".freeze

    class << self
      def load_into(bindings)
        bindings.ffi_lib(path)
      rescue LoadError => e
        raise LoadError, "gizmo cannot load its library. #{ADVICE}\n#{e.message}"
      end

      private

      def path
        chosen = ENV.fetch("GIZMO_LIBRARY", "")
        return File.expand_path(chosen) unless chosen.empty?

        directories.map { |directory| File.join(directory, FILE) }.find { |file| File.file?(file) } || SONAME
      end

      # A platform gem's, a source gem's, and a checkout's.
      def directories
        installed = $LOAD_PATH.map { |directory| File.expand_path("gizmo", directory) }
        [__dir__, *installed, File.expand_path("../../../target/release", __dir__)]
      end
    end
  end
  private_constant :Library
end
