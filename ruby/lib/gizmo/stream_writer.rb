# frozen_string_literal: true

require_relative "encoder"
require_relative "interruptions"
require_relative "sink"
require_relative "stream"

module Gizmo
  # What the writers of events and of bytes share.
  class StreamWriter < Stream
    def self.file_mode = "wb"
    private_class_method :file_mode

    def initialize(io, parameters)
      super(Encoder.new(parameters)) # First, so that bad options do not cost a path its contents.
      @sink = Sink.new(io)
    end

    # The number of events or bytes written.
    def pos = locked { @handle.position }

    # Makes all that has been written decodable from what the IO has, and flushes the IO.
    def flush
      locked { hand_over(:flush) if @sink.ours? }
      self
    end

    # Ends the stream, and returns the IO, still open. A second call does nothing.
    def finish
      ending { @handle.use { hand_over(:finish) if @sink.ours? } unless closed? }
      @sink.io
    end

    # Ends the stream and closes the IO. After +finish+ or +close+ it does nothing.
    def close = closing { finish }

    private

    # The stream gets its end unless the block raises, is killed or times out.
    def lend
      before = Interruptions.state
      result = yield self
      has_returned = true
      result
    rescue Exception # rubocop:disable Lint/RescueException -- an Interrupt too leaves the work unfinished
      has_raised = true
      raise
    ensure
      has_returned || (!has_raised && Interruptions.state == before) ? close : abandon
    end

    # Hands over what was written, but not the stream's end, so that it cannot pass for the whole.
    def abandon = closing { @handle.use { flush unless @handle.torn? } }

    def closing
      ending do
        next if closed?

        begin
          yield
        ensure
          @sink.close
        end
      end
      nil
    end

    def hand_over(call)
      step { @handle.public_send(call, @sink) }
      @sink.flush
    end

    # Two processes that carried on one stream would spoil it.
    def writing
      locked do
        take_over unless @sink.ours?
        yield
      end
    end

    def take_over
      return @sink.adopt if pos.zero? || @sink.detached?

      raise StateError, "the stream was begun before a fork, and only the parent can write to it"
    end

    def step(&work) = @handle.step(&work)
  end
  private_constant :StreamWriter
end
