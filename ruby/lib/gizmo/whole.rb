# frozen_string_literal: true

require_relative "cursor"

module Gizmo
  # Decodes a whole stream straight into a String, where the library's one-call functions would cost a copy.
  module Whole
    class << self
      # Returns the result and the number of events or bytes.
      def decode(stream, layout, parameters)
        cursor = Cursor.new(Sources::Memory.new(stream), layout, parameters)
        cursor.decoder.use do |decoder|
          length, trues = cursor.totals
          items = suits?(decoder, layout) ? allowed_items(layout, length, trues, parameters[:max_output]) : 0
          [layout.unpack(read(decoder, layout, items)), length]
        end
      end

      private

      # If it does not, nothing is allocated, and the read gets the library's message.
      def suits?(decoder, layout) = [nil, Native::CONTENTS[layout.content]].include?(decoder[:content])

      def allowed_items(layout, length, trues, limit)
        items = layout.items_in(length, trues)
        limit ? Check.limit(length, limit, layout.content) : Check.result_size(layout.result_size(items))
        items
      end

      # The totals were only a claim. One more read goes on to the end, and checks them.
      def read(decoder, layout, items)
        raw = Native.blank(layout.raw_size(items))
        filled = decoder.read_into(raw, layout, items)
        return raw if decoder.read_into(Native.blank(layout.raw_size(1)), layout, 1).zero? && filled == items

        raise CorruptError, "corrupt stream: it does not hold what its totals say"
      end
    end
  end
  private_constant :Whole
end
