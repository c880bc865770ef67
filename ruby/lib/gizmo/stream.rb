# frozen_string_literal: true

require "monitor"
require "stringio"
require_relative "layouts"
require_relative "options"

module Gizmo
  # What writers and readers share: a handle, an IO, a lock, and the block forms.
  class Stream
    # Like +new+. With a block, it yields the stream, closes it, and returns the block's value.
    def self.wrap(io, **options)
      stream = new(io, **options)
      return stream unless block_given?

      begin
        yield stream
      rescue Exception # rubocop:disable Lint/RescueException -- an Interrupt too leaves the work unfinished
        stream.__send__(:abandon)
        raise
      ensure
        stream.close
      end
    end

    # Like +wrap+, on the file at +path+.
    def self.open(path, **options, &block)
      new(StringIO.new, **options).close # Bad options must not cost a file its contents.
      wrap(File.open(path, file_mode), **options, &block)
    end

    def initialize(io, handle)
      @io = io
      @handle = handle
      @lock = Monitor.new
    end

    def closed? = @handle.closed?
    def inspect = "#<#{self.class}#{" (closed)" if closed?}>"

    private

    def initialize_copy(_other)
      raise TypeError, "cannot copy a #{self.class}"
    end

    def locked
      @lock.synchronize do
        @handle.check_usable
        yield
      end
    end

    def close_io
      @io.close if @io.respond_to?(:close)
    end
  end
  private_constant :Stream
end
