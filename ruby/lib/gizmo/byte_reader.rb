# frozen_string_literal: true

require_relative "charset"
require_relative "scanner"
require_relative "stream_reader"

module Gizmo
  # Decompresses bytes from an IO or a String. It has the methods of Zlib::GzipReader.
  class ByteReader < StreamReader
    include Enumerable

    # The number of lines read.
    attr_reader :lineno

    # It has no effect on a reader.
    attr_accessor :sync

    def initialize(source, on_loss: nil, **options)
      @charset = Charset.new(**options.slice(*Charset::KEYWORDS))
      super(source, Layouts::BYTES, Options.byte_decoder(**options.except(*Charset::KEYWORDS)), on_loss)
      @scanner = Scanner.new(@cursor, @charset)
      @lineno = 0
      @sync = false
    end

    # As IO#read, but the rest too is binary unless the reader was given an encoding.
    def read(count = nil, buffer = nil)
      into(buffer) { count.nil? && @charset.given? ? @charset.decode(super(nil)) : super(count) }
    end

    # As IO#readpartial.
    def readpartial(count, buffer = nil) = into(buffer) { super(count) }

    def gets(*arguments, chomp: false) = next_line(*line_arguments(*arguments), chomp)
    def getc = locked { @scanner.character }
    def getbyte = locked { @scanner.byte }
    def readline(...) = gets(...) || past_the_end
    def readchar = getc || past_the_end
    def readbyte = getbyte || past_the_end
    def readlines(*arguments, chomp: false) = [].tap { |lines| each_line(*arguments, chomp:) { lines << _1 } }

    def each_line(*arguments, chomp: false, &block)
      return enum_for(:each_line, *arguments, chomp:) unless block

      separator, limit = line_arguments(*arguments)
      raise ArgumentError, "invalid limit: 0 for each_line" if limit.zero?

      each_of(-> { next_line(separator, limit, chomp) }, &block)
      self
    end
    alias each each_line

    def each_char(&block) = block ? each_of(-> { getc }, &block) : enum_for(:each_char)
    def each_byte(&block) = block ? each_of(-> { getbyte }, &block) : enum_for(:each_byte)

    # Pushes back a String, or a byte, for the next read.
    def ungetc(text)
      text.is_a?(Integer) ? ungetbyte(text) : unget(@charset.encode(Check.type(text, String, "the text")))
    end

    # Pushes back a number's lowest byte, or a String's first.
    def ungetbyte(byte) = unget(byte.is_a?(String) ? byte.b.chr : [byte].pack("C"))

    def lineno=(number)
      @lineno = Check.type(number, Integer, "lineno")
    end

    def rewind = super.tap { @lineno = 0 }
    def external_encoding = @charset.visible

    private

    # The buffer is tried first, so that a bad one costs no data.
    def into(buffer)
      return yield if buffer.nil?

      Check.type(buffer, String, "the buffer").clear
      yield&.then { |bytes| buffer.replace(bytes) }
    end

    # A sole argument is the limit if it is a number, and a negative limit is none.
    def line_arguments(separator = "\n", limit = nil)
      return line_arguments("\n", separator) if limit.nil? && separator.is_a?(Integer)

      Check.type(separator, String, "the separator") unless separator.nil?
      [separator, Check.type(limit || -1, Integer, "the limit").negative? ? Check::MAX_INTEGER : limit]
    end

    def next_line(separator, limit, chomp)
      locked do
        next @charset.decode("".b) if limit.zero?

        @scanner.line(separator, limit, chomp)&.tap { @lineno += 1 }
      end
    end

    def each_of(reading)
      while (item = reading.call)
        yield item
      end
    end

    def unget(bytes)
      locked { @cursor.unget(bytes) }
      nil
    end
  end
end
