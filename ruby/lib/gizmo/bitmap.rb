# frozen_string_literal: true

require_relative "bitmap_handle"
require_relative "decoder"
require_relative "encoder"
require_relative "layouts"
require_relative "options"
require_relative "sources"
require_relative "writer"

module Gizmo
  # A framed stream of events as the set of its trues' positions. It never changes, and threads may share it.
  class Bitmap
    include Enumerable

    SHOWN = 8
    private_constant :SHOWN

    class << self
      def [](*positions) = of(positions)

      # Encodes positions, which may come in any order. +length+ is the number of events.
      def of(positions, length: nil, **options)
        positions = Check.list(positions, "positions").then { rising(_1) } unless positions in Range
        new(Writer.new(StringIO.new("".b), **options).write(positions, layout: :positions, length:).finish.string)
      end

      # Combines any number of sets at once. The options are those of Gizmo.encode.
      def combine(operation, sets, **options)
        operation, handles = operands(operation, sets)
        Encoder.new(Options.event_encoder(**options)).use do |encoder|
          new(BitmapHandle.together(handles) { |inputs| encoder.combine(operation, inputs, handles.size) })
        end
      end

      # The size that +combine+ would give, without making the stream.
      def count(operation, sets) = BitmapHandle.count(*operands(operation, sets))

      private

      def rising(positions) = Check.integers(positions, "positions").unpack("Q*").sort!.tap(&:uniq!)

      def operands(operation, sets)
        operation = Check.choice(operation, Native::OPERATIONS, "the operation")
        sets = Check.list(sets, "the sets")
        raise ArgumentError, "there are no sets to combine" if sets.empty?

        [operation, sets.map { |set| (set.is_a?(Bitmap) ? set : of(set)).__send__(:handle) }]
      end
    end

    # The stream is a String, an IO or a Pathname. The bitmap keeps a copy that nothing else can change.
    def initialize(stream, max_memory: nil)
      @source = Sources::Memory.new(Sources.content(stream))
      @handle = BitmapHandle.new(Options.byte_decoder(max_memory:))
      @source.start(handle)
    end

    def stream = @source.bytes
    def size = handle[:trues]
    alias length size
    def empty? = size.zero?

    # The events in the stream, true or false.
    def event_count = handle[:length]
    def width = handle[:width].nonzero?
    def hint = Native::HINTS.key(handle[:hint])

    def include?(position)
      (position in Integer) && position.between?(0, Check::MAX_INTEGER) && handle.contains([position].pack("Q")) == "\1"
    end
    alias member? include?
    alias === include?

    # As +include?+ for each position, in one call to the library.
    def include_each(positions) = handle.contains(Check.integers(positions, "positions")).bytes.map(&:positive?)

    # How many members are less than +position+.
    def rank(position) = handle.ask(:gizmo_bitmap_rank, Check.integer(position, "position"))

    # The member with this index, as in a sorted Array.
    def [](index)
      index += size if Check.type(index, Integer, "index").negative?
      handle.ask(:gizmo_bitmap_select, index) if index.between?(0, Check::MAX_INTEGER)
    end

    # The least member that is +from+ or greater.
    def next(from) = handle.ask(:gizmo_bitmap_next, Check.integer(from, "from"))

    def each(&block)
      return enum_for(:each) { size } unless block

      Decoder.new({}).use do |decoder|
        @source.start(decoder)
        until (raw = decoder.read(Layouts.named(:positions), Check::MAX_INTEGER)).empty?
          raw.unpack("Q*").each(&block)
        end
      end
      self
    end

    def to_a = Check.result_size(8 * size).then { super() }
    def count(*item, &block) = item.empty? && !block ? size : super
    def min(count = nil, &block) = block ? super : (count && first(count)) || self[0]
    def max(count = nil, &block) = block ? super : (count && greatest(count)) || self[-1]
    def minmax(&block) = block ? super : [min, max]

    def &(other) = Bitmap.combine(:and, [self, other])
    def |(other) = Bitmap.combine(:or, [self, other])
    def ^(other) = Bitmap.combine(:xor, [self, other])
    def -(other) = Bitmap.combine(:and_not, [self, other])
    alias intersection &
    alias union |
    alias + |
    alias difference -

    def intersect?(other) = !disjoint?(other)
    def disjoint?(other) = Bitmap.count(:and, [self, other]).zero?
    def subset?(other) = Bitmap.count(:and_not, [self, other]).zero?
    def superset?(other) = Bitmap.count(:and_not, [other, self]).zero?
    alias <= subset?
    alias >= superset?

    # Whether the members are the same, however many falses follow them.
    def ==(other) = (other in Bitmap) && size == other.size && subset?(other)
    alias eql? ==
    def hash = [Bitmap, size, min, max].hash

    def inspect
      "#<#{self.class}: {#{[*Array.new([size, SHOWN].min) { self[_1] }, *("..." if size > SHOWN)].join(", ")}}>"
    rescue Error => e
      "#<#{self.class}: #{e.message}>"
    end
    alias to_s inspect

    private

    attr_reader :handle

    def greatest(count) = Array.new([count, size].min) { |index| self[~index] }
    def marshal_dump = stream
    def marshal_load(stream) = initialize(stream)
  end
end
