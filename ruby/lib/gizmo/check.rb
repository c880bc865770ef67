# frozen_string_literal: true

require_relative "errors"

module Gizmo
  # Checks arguments before FFI or Array#pack can wrap, round or coerce them.
  module Check
    MAX_INTEGER = (1 << 64) - 1
    MAX_RESULT_BYTES = 1 << 30

    module_function

    def type(value, type, name)
      return value if value in ^type

      raise TypeError, "#{name} must be #{type == String ? "a" : "an"} #{type}, not #{describe(value)}"
    end

    def integer(value, name, most = MAX_INTEGER)
      return value if type(value, Integer, name).between?(0, most)

      raise RangeError, "#{name} must be from 0 to #{most}, not #{value}"
    end

    def real(value, name)
      return value.to_f if (value in Numeric) && value.real?

      raise TypeError, "#{name} must be a real number, not #{describe(value)}"
    end

    def flag(value, name)
      case value
      when true then 1
      when false then 0
      else raise TypeError, "#{name} must be true or false, not #{describe(value)}"
      end
    end

    def choice(value, choices, name)
      choices.fetch(value) do
        raise ArgumentError, "#{name} must be one of #{choices.keys.map(&:inspect).join(", ")}, not #{value.inspect}"
      end
    end

    # A binary copy that no other thread can change. It shares the memory until the original is changed.
    def bytes(value, name)
      type(value, String, name).b
    end

    # An Array of the values of any Enumerable, which no other thread can change.
    def list(values, name)
      return Array.new(finite(values, name).to_a) if values in Enumerable

      raise TypeError, "#{name} must be an Array, not #{describe(values)} (any Enumerable will do)"
    end

    def finite(values, name)
      return values unless values in Range | Enumerator::ArithmeticSequence
      return values unless values.end.nil? || values.size == Float::INFINITY

      raise RangeError, "#{name} must have an end, and #{values.inspect} has none"
    end

    # The first integer of a Range, and their number.
    def span(range, name)
      first, last = [range.begin, finite(range, name).end].map { |bound| type(bound, Integer, "a bound of #{name}") }
      last -= 1 if range.exclude_end?
      return [0, 0] if last < first

      [integer(first, "the first of #{name}"), integer(last, "the last of #{name}", MAX_INTEGER - 1) - first + 1]
    end

    # The values as an array of uint64_t. In a message, their indices start at +first+.
    def integers(values, name, first = 0)
      values = list(values, name)
      unless values.all?(Integer) && (values.empty? || (values.min >= 0 && values.max <= MAX_INTEGER))
        values.each.with_index(first) { |value, index| integer(value, "#{name}[#{index}]") }
      end
      values.pack("Q*")
    end

    def limit(length, limit, unit)
      raise LimitError, "limit reached: the #{unit} of output, #{length}, would pass #{limit}" if length > limit
    end

    # The limit in force when the caller sets none.
    def result_size(bytes)
      return if bytes <= MAX_RESULT_BYTES

      raise LimitError, "limit reached: the result would pass #{MAX_RESULT_BYTES} bytes; pass limit: to allow more"
    end

    def describe(value)
      case value
      when nil, true, false, Numeric, Symbol then value.inspect
      else Kernel.instance_method(:class).bind_call(value).to_s
      end
    end
  end
  private_constant :Check
end
