# frozen_string_literal: true

require_relative "encoder"
require_relative "stream"

module Gizmo
  # What the writers of events and of bytes share.
  class StreamWriter < Stream
    def self.file_mode = "wb"
    private_class_method :file_mode

    def initialize(io, parameters)
      raise TypeError, "the IO must have a write method, not #{Check.describe(io)}" unless io.respond_to?(:write)

      super(io, Encoder.new(parameters))
      io.binmode if io.respond_to?(:binmode)
    end

    # The number of events or bytes written.
    def pos = step { @handle.position }

    # Makes all that has been written decodable from what the IO has, and flushes the IO.
    def flush
      step { @handle.flush(@io) }
      flush_io
      self
    end

    # Ends the stream, and returns the IO, still open. A second call does nothing.
    def finish
      @lock.synchronize do
        @handle.use { step { @handle.finish(@io) }.then { flush_io } } unless closed?
      end
      @io
    end

    # Ends the stream and closes the IO. After +finish+ or +close+ it does nothing.
    def close
      @lock.synchronize do
        next if closed?

        closing_io { finish }
      end
      nil
    end

    private

    # Hands over what was written, but not the stream's end, so that it cannot pass for the whole.
    def abandon
      @lock.synchronize do
        closing_io { @handle.use { flush unless @handle.torn? } } unless closed?
      end
    end

    def closing_io
      yield
    ensure
      close_io
    end

    def flush_io
      @io.flush if @io.respond_to?(:flush)
    end

    def step(&work)
      @lock.synchronize { @handle.step(&work) }
    end
  end
  private_constant :StreamWriter
end
