# frozen_string_literal: true

require_relative "charset"
require_relative "stream_writer"

module Gizmo
  # Compresses bytes onto an IO. It has the methods of Zlib::GzipWriter.
  class ByteWriter < StreamWriter
    # Collects what Ruby's own +puts+ and +print+ would write.
    class Printer < StringIO
      def pieces = @pieces ||= []
      def write(*strings) = pieces.concat(strings).size
    end
    NO_FLUSH = 0
    private_constant :Printer, :NO_FLUSH

    # Whether each write is flushed.
    attr_reader :sync

    def initialize(io, **options)
      @charset = Charset.new(**options.slice(*Charset::KEYWORDS))
      @sync = false
      super(io, Options.byte_encoder(**options.except(*Charset::KEYWORDS)))
    end

    # Adds the bytes of each object's +to_s+, and returns their number.
    def write(*objects)
      batches = objects.map { |object| Layouts::BYTES.batch(@charset.encode(String(object)), nil) }
      writing do
        step { batches.each { |batch| @handle.write(batch, @sink) } }
        flush if sync
      end
      batches.sum(&:items)
    end

    def <<(object)
      write(object)
      self
    end

    def puts(*objects) = printing { |printer| printer.puts(*objects) }
    def print(*objects) = printing { |printer| printer.print(*objects) }
    def printf(*arguments) = printing { |printer| printer.printf(*arguments) }

    # Adds a String's first character, or a number's lowest byte.
    def putc(character)
      write(character.is_a?(String) ? character.chr : [character].pack("C"))
      character
    end

    # Every mode of Zlib's but NO_FLUSH means the same.
    def flush(mode = nil) = mode == NO_FLUSH ? locked { self } : super()

    def sync=(flag)
      @sync = flag ? true : false
    end

    def external_encoding = @charset.visible

    private

    def printing(&block)
      write(*Printer.new.tap(&block).pieces)
      nil
    end
  end
end
