# frozen_string_literal: true

require "io/wait"
require "stringio"
require_relative "check"
require_relative "files"
require_relative "handle"

module Gizmo
  # Where a decoder's input comes from. +start+ readies a new or reset decoder, and +feed+ gives it more
  # or returns false.
  module Sources
    def self.for(source) = source.is_a?(String) ? Memory.new(source) : Blocking.new(source)

    # Yields an IO, which stays open, or the file at a path.
    def self.opened(source, &block) = Files.path?(source) ? File.open(source, "rb", &block) : yield(source)

    # All the bytes of an IO or a path. Anything else is returned as it is.
    def self.content(source)
      Files.readable?(source) ? opened(source) { |io| Blocking.new(io).rest } : source
    end

    # A whole stream. A decoder or a bitmap borrows it between calls, when a String could move, so it is copied.
    class Memory
      def initialize(stream)
        bytes = Check.bytes(stream, "the stream")
        @size = bytes.bytesize
        @memory = FFI::MemoryPointer.new(:uint8, @size, false).put_bytes(0, bytes)
      end

      def bytes = @memory.read_bytes(@size)
      def start(decoder) = decoder.open(@memory, @size)
      def feed(_decoder) = false
      def idle? = false
      def rewindable? = true
      def rewind = nil
    end

    # An IO whose end is the end of the input.
    class Blocking
      def initialize(io)
        raise TypeError, "the IO must have a read method, not #{Check.describe(io)}" unless Files.readable?(io)

        @io = io
        @origin = origin
        start(nil)
      end

      def start(_decoder)
        @unsent = ""
      end

      def feed(decoder)
        @unsent = receive.to_s.b if @unsent.empty?
        return dry(decoder) if @unsent.empty?

        decoder.step { @unsent = @unsent.byteslice(decoder.write(@unsent)..) }
      end

      def rest
        all = "".b
        until (bytes = receive.to_s).empty?
          all << bytes.b
        end
        all
      end

      # Whether +feed+ might have to wait.
      def idle? = @unsent.empty? && !@io.is_a?(StringIO) && !IO.try_convert(@io)&.wait_readable(0)

      def rewindable? = !@origin.nil?
      def rewind = @io.seek(@origin)

      private

      def origin
        @io.pos if @io.respond_to?(:pos) && @io.respond_to?(:seek)
      rescue SystemCallError
        nil # A pipe, a socket or a terminal.
      end

      def receive
        @io.respond_to?(:readpartial) ? @io.readpartial(Handle::BUFFER_SIZE) : @io.read(Handle::BUFFER_SIZE)
      rescue EOFError
        nil
      end

      def dry(decoder)
        decoder.finish
        true
      end
    end

    # An IO that may grow after its end, and is never waited for.
    class Live < Blocking
      private

      def receive
        return super unless @io.respond_to?(:read_nonblock)

        bytes = @io.read_nonblock(Handle::BUFFER_SIZE, exception: false)
        bytes if bytes.is_a?(String)
      end

      def dry(_decoder) = false
    end
  end
  private_constant :Sources
end
