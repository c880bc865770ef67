# frozen_string_literal: true

require_relative "helper"

class ReaderTest < GizmoTest
  def setup
    @events = roulette(3000) << false
    @stream = in_blocks(@events, 1000)
  end

  def test_every_layout_from_every_source
    { bools: @events, runs: runs_of(@events), positions: positions_of(@events) }.each do |layout, items|
      [@stream, StringIO.new(@stream), trickle(@stream, 1)].each do |source|
        reader = Gizmo::Reader.new(source, layout:)
        assert_equal items, reader.first(3) + reader.read(5) + [reader.to_enum.next] + reader.to_a
        assert_equal [true, nil, [], []], [reader.eof?, reader.read(1), reader.read, reader.read(0)]
        assert_raises(EOFError) { reader.readpartial(1) }
      end
    end
  end

  def test_bits_may_stop_in_mid_byte
    { lsb_first: "b*", msb_first: "B*" }.each do |bit_order, directive|
      reader = Gizmo::Reader.new(trickle(@stream), layout: :bits, bit_order:)
      assert_equal [bits_of(@events[0, 1003], directive), 1003], reader.read(1003)
      assert_equal [bits_of(@events[1003..], directive), 1998], reader.read
    end
  end

  def test_enumeration_is_lazy
    reader = Gizmo::Reader.new(Gizmo.encode([1 << 60], layout: :runs), layout: :positions)
    assert_equal [1, 3, 5], reader.lazy.select(&:odd?).first(3)
    assert_equal [6, (1 << 60) + 1, 1 << 60], [reader.pos, reader.length, reader.trues]
  end

  def test_seeks_skips_and_reads_agree_with_the_events
    random = Random.new(4)
    streams = [@stream, Gizmo.encode(@events, format: :classic)]
    streams.product(%i[bools runs positions]) do |stream, layout|
      [stream, StringIO.new("junk".b + stream).tap { _1.seek(4) }].each do |source|
        reader = Gizmo::Reader.new(source, layout:)
        40.times { wander(reader, layout, random) }
      end
    end
  end

  def test_counts_leave_the_position_alone
    [@stream, Gizmo.encode(@events, format: :classic)].flat_map { [_1, StringIO.new(_1)] }.each do |source|
      reader = Gizmo::Reader.new(source)
      reader.first(10)
      assert_equal [3001, @events.count(true), @events[10..]], [reader.length, reader.trues, reader.read]
    end
  end

  def test_a_seek_past_the_end_leaves_the_position_alone
    [@stream, StringIO.new(@stream)].each do |source|
      reader = Gizmo::Reader.new(source).seek(5)
      assert_error(Gizmo::InvalidArgumentError, /past the end/) { reader.seek(3002) }
      assert_equal 5, reader.pos
      assert_predicate reader.seek(3001), :eof?
      assert_equal @events, reader.rewind.read
    end
  end

  def test_a_pipe_only_goes_forwards
    IO.pipe do |input, output|
      (output << @stream).close
      reader = Gizmo::Reader.new(input).seek(1500)
      assert_nil reader.length
      assert_error(Gizmo::StateError, /cannot seek/) { reader.rewind }
      assert_equal [@events[1500..], 3001], [reader.read, reader.length]
    end
  end

  def test_what_comes_before_a_fault_can_still_be_read
    reader = Gizmo::Reader.new(trickle(with_second_block_damaged))
    assert_raises(Gizmo::CorruptError) { reader.read }
    assert_equal @events[0, 1000], reader.readpartial(5000)
    assert_raises(Gizmo::CorruptError) { reader.readpartial(1) }
  end

  def test_recovery_reports_what_was_lost
    [with_second_block_damaged, trickle(with_second_block_damaged)].each do |source|
      losses = []
      reader = Gizmo::Reader.new(source, on_loss: ->(start, count) { losses << [start, count] })
      assert_equal @events[0, 1000] + @events[2000..], reader.read
      assert_equal [[[1000, 1000]], 3001], [losses, reader.pos]
      assert_raises(Gizmo::StateError) { reader.rewind }
    end
  end

  def test_the_trues_of_an_open_run_can_be_skipped
    reader = Gizmo::Reader.new(Gizmo.encode([true, false, true, true]), layout: :runs)
    assert_equal [1], reader.read(1)
    assert_raises(Gizmo::OpenRunError) { reader.read }
    assert_equal 2, reader.skip(10)
  end

  def test_a_string_may_change_once_the_reader_has_it
    reader = Gizmo::Reader.new(@stream)
    @stream.clear
    assert_equal @events, reader.read
  end

  private

  # The first block ends no later than a stream of its events alone would.
  def with_second_block_damaged = damaged(@stream, Gizmo.encode(@events[0, 1000]).size + 10)

  # Seeks, takes one item, which leaves others waiting in the reader, and skips.
  def wander(reader, layout, random)
    start = random.rand(2800)
    item, size = first_item(@events[start..], layout, start)
    assert_equal [item, start + size], [reader.seek(start).first, reader.pos]
    count = random.rand(1 << random.rand(12))
    assert_equal @events[start + size, count].count(true), reader.skip(count)
    assert_equal [start + size + count, 3001].min, reader.pos
  end

  def first_item(events, layout, start)
    case layout
    when :bools then [events.first, 1]
    when :runs then events.index(false).then { [_1, _1 + 1] }
    else events.index(true).then { [start + _1, _1 + 1] }
    end
  end
end
