# frozen_string_literal: true

require "fcntl"

module Gizmo
  # What the gem needs to know of paths and of the system's files.
  module Files
    module_function

    # A Pathname has +read+ and +write+, but each call starts the file anew. A File has +to_path+ too.
    def path?(object) = object.respond_to?(:to_path) && !object.respond_to?(:close)

    def readable?(object)
      !(object in String) && (path?(object) || object.respond_to?(:readpartial) || object.respond_to?(:read))
    end

    # Whether what is written to +object+ is sure to land after other data.
    def appending?(object)
      io = IO.try_convert(object)
      return false unless io&.stat&.file? && defined?(Fcntl::F_GETFL)

      io.fcntl(Fcntl::F_GETFL).anybits?(File::APPEND) && io.flush.stat.size.positive?
    end
  end
  private_constant :Files
end
