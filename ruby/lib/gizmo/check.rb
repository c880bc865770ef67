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

    # The values as an array of uint64_t.
    def integers(values, name)
      values = Array.new(type(values, Array, name))
      unless values.all?(Integer) && (values.empty? || (values.min >= 0 && values.max <= MAX_INTEGER))
        values.each_with_index { |value, index| integer(value, "#{name}[#{index}]") }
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
