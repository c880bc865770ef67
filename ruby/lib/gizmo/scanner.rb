# frozen_string_literal: true

require_relative "handle"

module Gizmo
  # Takes lines and characters from a cursor on bytes. It waits for no more input than the answer needs.
  class Scanner
    LONGEST_CHARACTER = 4

    def initialize(cursor, charset)
      @cursor = cursor
      @backlog = cursor.backlog
      @charset = charset
      @unit = charset.unit
      @newline = charset.separator("\n")
    end

    def byte = (@backlog.shift if more?)
    def character = (@charset.decode(@backlog.take(whole_characters(1))) if more?)

    # As IO#gets, where +limit+ is positive.
    def line(separator, limit, chomp)
      return paragraph(limit, chomp) if separator == ""
      return unless more?

      ending = separator == "\n" ? @newline : separator && @charset.separator(separator)
      bytes = @backlog.take(line_size(ending, limit))
      @charset.decode(chomp && ending ? chomped(bytes, ending) : bytes)
    end

    private

    def more? = @cursor.ready?(Handle::BUFFER_SIZE)

    def paragraph(limit, chomp)
      skip_newlines
      return unless more?

      bytes = @backlog.take(line_size(@newline * 2, limit))
      skip_newlines
      @charset.decode(chomp ? chomped(bytes, @newline * 2) : bytes)
    end

    def skip_newlines
      @backlog.take(@unit) while more? && peek(@unit) == @newline
    end

    def chomped(bytes, ending)
      return bytes unless bytes.delete_suffix!(ending)

      ending == @newline ? bytes.delete_suffix(@charset.separator("\r")) : bytes
    end

    def line_size(ending, limit)
      searched = 0
      until (size = size_through(ending, searched)) || @backlog.size >= limit
        searched = @backlog.size
        return searched unless @cursor.grow(Handle::BUFFER_SIZE)
      end
      size && size <= limit ? size : whole_characters(limit)
    end

    # The size up to the end of the first +ending+, which is not within the bytes already +searched+.
    def size_through(ending, searched)
      return unless ending

      found = @backlog.index(ending, [searched - ending.bytesize + 1, 0].max)
      found = @backlog.index(ending, found + 1) until found.nil? || (found % @unit).zero?
      found && (found + ending.bytesize)
    end

    # +size+, or a little more where that ends inside a character.
    def whole_characters(size)
      (size...(size + LONGEST_CHARACTER)).find do |longer|
        last = peek(longer).force_encoding(@charset.external)[-1]
        last.valid_encoding? && last.bytesize > longer - size && @backlog.size >= longer
      end || size
    end

    def peek(size)
      @cursor.gather(size)
      @backlog.peek(size)
    end
  end
  private_constant :Scanner
end
