# frozen_string_literal: true

require_relative "cursor"
require_relative "stream"

module Gizmo
  # What the readers of events and of bytes share.
  class StreamReader < Stream
    def self.file_mode = "rb"
    private_class_method :file_mode

    def initialize(source, layout, parameters, on_loss)
      unless on_loss.nil? || on_loss.respond_to?(:call)
        raise TypeError, "on_loss must have a call method, not #{Check.describe(on_loss)}"
      end

      @cursor = Cursor.new(Sources.for(source), layout, parameters, on_loss)
      super(source, @cursor.decoder)
    end

    # Reads +count+ items, or fewer at the end, or nil if none is left. Without a count it reads the rest.
    def read(count = nil)
      wanted = count.nil? ? Check::MAX_INTEGER : Check.integer(count, "count")
      locked do
        @cursor.gather(wanted)
        @cursor.backlog.take(wanted) unless count&.positive? && @cursor.backlog.empty?
      end
    end

    # Reads at most +count+ items, and waits only if there is none. It raises EOFError at the end.
    def readpartial(count)
      Check.integer(count, "count")
      locked do
        raise EOFError, "end of stream reached" unless count.zero? || @cursor.ready?(count)

        @cursor.backlog.take(count)
      end
    end

    def eof? = locked { !@cursor.ready?(1) }

    # The position of the next event or byte.
    def pos = locked { @cursor.position }

    # Makes +position+ the next to be read. Going back needs a String, or an IO that can seek.
    def seek(position)
      Check.integer(position, "position")
      locked { @cursor.seek(position) }
      self
    end

    def rewind = seek(0)

    # The number of events or bytes in the whole stream. Where the IO cannot seek, it is nil until the end.
    def length = locked { @cursor.totals&.first }

    # Frees the decoder, and returns the source, still open.
    def finish
      @lock.synchronize { @handle.close }
      @io
    end

    # Frees the decoder and closes the IO. After +finish+ or +close+ it does nothing.
    def close
      close_io unless closed? # First, to wake any thread that holds the lock while it waits for the IO.
      nil
    ensure
      finish
    end

    private

    def abandon = close
  end
  private_constant :StreamReader
end
