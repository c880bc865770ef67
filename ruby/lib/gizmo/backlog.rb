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
    end

    def size = (@raw.bytesize - @offset) / @width
    def empty? = @raw.bytesize == @offset

    # Adds items that were decoded from position +start+ on.
    def add(raw, start)
      if empty?
        clear
        @start = start
      end
      @raw << raw
    end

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
