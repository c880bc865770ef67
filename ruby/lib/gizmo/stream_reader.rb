# frozen_string_literal: true

require_relative "cursor"
require_relative "stream"

module Gizmo
  # What the readers of events and of bytes share.
  class StreamReader < Stream
    WHENCES = { IO::SEEK_SET => :SET, IO::SEEK_CUR => :CUR, IO::SEEK_END => :END, SET: :SET, CUR: :CUR,
                END: :END }.freeze
    private_constant :WHENCES

    def self.file_mode = "rb"
    private_class_method :file_mode

    def initialize(source, layout, parameters, on_loss)
      unless on_loss.nil? || on_loss.respond_to?(:call)
        raise TypeError, "on_loss must have a call method, not #{Check.describe(on_loss)}"
      end

      @io = Files.path?(source) ? File.open(source, "rb") : source
      @cursor = Cursor.new(Sources.for(@io), layout, parameters, on_loss)
      super(@cursor.decoder)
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
        if @cursor.backlog.empty?
          count.zero? || @cursor.ready?(count) || past_the_end
        else
          @cursor.top_up(count)
        end
        @cursor.backlog.take(count)
      end
    end

    def eof? = locked { !@cursor.ready?(1) }
    alias eof eof?

    # The position of the next event or byte.
    def pos = locked { @cursor.position }

    # As IO#seek, in events or bytes. Going back needs a String, or an IO that can seek.
    def seek(offset, whence = IO::SEEK_SET)
      whence = Check.choice(whence, WHENCES, "whence")
      whence == :SET ? Check.integer(offset, "position") : Check.type(offset, Integer, "the offset")
      locked { @cursor.seek(origin(whence) + offset) }
      self
    end

    def pos=(position)
      seek(position)
    end

    def rewind = seek(0)

    # The number of events or bytes in the whole stream. Where the IO cannot seek, it is nil until the end.
    def length = locked { @cursor.totals&.first }

    # The events or bytes in a row, or nil if the stream records none.
    def width = locked { @cursor.heading(:width) }

    # Frees the decoder, and returns the source, still open.
    def finish
      ending { @handle.close }
      @io
    end

    # Frees the decoder and closes the IO. After +finish+ or +close+ it does nothing.
    def close
      # The IO comes first, to wake any thread that holds the lock while it waits for it.
      @io.close if !closed? && @io.respond_to?(:close)
      nil
    ensure
      finish
    end

    private

    def lend
      yield self
    ensure
      close
    end

    def origin(whence)
      case whence
      when :SET then 0
      when :CUR then pos
      else length or raise StateError, "cannot seek from the end: the length is not known"
      end
    end

    def past_the_end = raise(EOFError, "end of stream reached")
  end
  private_constant :StreamReader
end
