# frozen_string_literal: true

module Gizmo
  # Items that have left the decoder and not yet reached the caller. They wait here so that a break, an
  # error or a timeout loses none.
  class Backlog
    def initialize(layout)
      @layout = layout
      @width = layout.raw_size(1)
      clear
    end

    def clear
      @raw = "".b
      @offset = 0
      @pushed_end = 0
    end

    def size = (@raw.bytesize - @offset) / @width
    def empty? = @raw.bytesize == @offset

    # Adds items that were decoded from position +start+ on.
    def add(raw, start)
      if empty?
        clear
        @start = start
      end
      position if @offset.positive? # It lets go of what has been taken.
      @raw << raw
    end

    # The next four are for bytes alone.
    def peek(count) = @raw.byteslice(@offset, count)
    def index(bytes, from) = @raw.index(bytes, @offset + from)&.-(@offset)

    # Puts bytes before the rest. If there is no rest, +start+ is where it would have begun.
    def unshift(bytes, start)
      add("".b, start) if empty?
      size = bytes.bytesize
      return @offset -= size if size <= @offset && @raw.byteslice(@offset - size, size) == bytes

      @start = position - size
      @pushed_end += size
      @raw = bytes + @raw
    end

    # Takes the bytes that +unshift+ put there, unless they are the stream's own.
    def take_pushed = @pushed_end > @offset ? take(@pushed_end - @offset) : nil

    def shift
      item = @layout.item(@raw, @offset)
      @offset += @width
      item
    end

    def take(count)
      raw = @raw.byteslice(@offset, [count, size].min * @width)
      items = @layout.unpack(raw)
      @offset += raw.bytesize
      clear if empty?
      items
    end

    # The position after the last item taken.
    def position
      @start = @layout.position_after(@raw, 0, @offset / @width, @start)
      @raw = @raw.byteslice(@offset..)
      @pushed_end = [@pushed_end - @offset, 0].max
      @offset = 0
      @start
    end

    # Drops what lies before +target+, and returns the trues in it.
    def cut(target)
      start = position
      @raw, trues = @layout.cut(@raw, start, target)
      @start = target
      trues
    end
  end
  private_constant :Backlog
end
