# frozen_string_literal: true

require "monitor"
require "stringio"
require_relative "layouts"
require_relative "options"

module Gizmo
  # What writers and readers share: a handle, a lock, and the block forms.
  class Stream
    # Like +new+. With a block, it yields the stream, closes it, and returns the block's value.
    def self.wrap(io, **options, &block)
      stream = new(io, **options)
      block ? stream.__send__(:lend, &block) : stream
    end

    # Like +wrap+, on the file at +path+.
    def self.open(path, **options, &block)
      new(StringIO.new, **options).close # Bad options must not cost a file its contents.
      wrap(File.open(path, file_mode), **options, &block)
    end

    def initialize(handle)
      @handle = handle
      @lock = Monitor.new
      @is_ending = false
    end

    def tell = pos
    def closed? = @handle.closed?
    def inspect = "#<#{self.class}#{" (closed)" if closed?}>"

    private

    def initialize_copy(_other)
      raise TypeError, "cannot copy a #{self.class}"
    end

    # Ruby's locks are not fair, so a busy thread must give way to one that waits to end the stream.
    def ending(&work)
      @is_ending = true
      @lock.synchronize(&work)
    end

    def locked
      Thread.pass if @is_ending && !@lock.mon_owned?
      @lock.synchronize do
        @handle.check_usable
        yield
      end
    end
  end
  private_constant :Stream
end
