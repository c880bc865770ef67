# frozen_string_literal: true

require_relative "cursor"

module Gizmo
  # Decodes a whole stream. Each method returns the result and the number of events or bytes.
  module Whole
    class << self
      def decode(stream, layout, parameters)
        return from_string(stream, layout, parameters) unless Files.readable?(stream)

        Sources.opened(stream) { |io| from_io(io, layout, parameters) }
      end

      private

      # Straight into a String, where the library's one-call functions would cost a copy.
      def from_string(stream, layout, parameters)
        cursor = Cursor.new(Sources::Memory.new(stream), layout, parameters)
        cursor.decoder.use do |decoder|
          length, trues = cursor.totals
          items = suits?(decoder, layout) ? allowed_items(layout, length, trues, parameters[:max_output]) : 0
          [layout.unpack(read(decoder, layout, items)), length]
        end
      end

      # As the input arrives, so that damage or a limit stops one that has no end.
      def from_io(io, layout, parameters)
        cursor = Cursor.new(Sources::Blocking.new(io), layout, parameters)
        cursor.decoder.use do |decoder|
          result = layout.name == :bits ? cursor.packed_rest : cursor.rest
          Check.limit(decoder[:position], parameters[:max_output], layout.content) if parameters[:max_output]
          [result, decoder[:position]]
        end
      end

      # If it does not, nothing is allocated, and the read gets the library's message.
      def suits?(decoder, layout) = [nil, Native::CONTENTS[layout.content]].include?(decoder[:content])

      def allowed_items(layout, length, trues, limit)
        items = layout.items_in(length, trues)
        limit ? Check.limit(length, limit, layout.content) : Check.result_size(layout.result_size(items))
        items
      end

      # The totals were only a claim. One more read goes on to the end, and checks them.
      def read(decoder, layout, items)
        Native.filled(layout.raw_size(items)) do |raw|
          filled = decoder.read_into(raw, layout, items)
          next if decoder.read(layout, 1).empty? && filled == items

          raise CorruptError, "corrupt stream: it does not hold what its totals say"
        end
      end
    end
  end
  private_constant :Whole
end
