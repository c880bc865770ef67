# frozen_string_literal: true

require_relative "helper"
require "set"

class BitmapTest < GizmoTest
  Bitmap = Gizmo::Bitmap
  OPERATORS = { and: :&, or: :|, xor: :^, and_not: :- }.freeze

  def test_questions_agree_with_a_sorted_array
    events = roulette(5000).map(&:!)
    members = positions_of(events)
    bitmap = Bitmap.new(in_blocks(events, 700), max_memory: 0)
    assert_equal [members, members.size, 5000], [bitmap.to_a, bitmap.size, bitmap.event_count]
    assert_equal events, bitmap.include_each(0...5000)
    0.step(5100, 17) do |at|
      expected = [members.include?(at), members.count { _1 < at }, members.find { _1 >= at }, members[(at / 9) - 200]]
      assert_equal expected, [bitmap.include?(at), bitmap.rank(at), bitmap.next(at), bitmap[(at / 9) - 200]]
    end
  end

  def test_operators_agree_with_sets
    sets = Array.new(3) { |seed| (0..(3000 << seed)).to_a.sample(2000, random: Random.new(seed)).to_set }
    bitmaps = sets.map { Bitmap.of(_1) }
    OPERATORS.each do |operation, operator|
      assert_equal sets[0].send(operator, sets[1]), bitmaps[0].send(operator, bitmaps[1]).to_set
      assert_equal sets.reduce(operator), Bitmap.combine(operation, bitmaps).to_set
      assert_equal sets.reduce(operator).size, Bitmap.count(operation, bitmaps)
    end
  end

  def test_a_result_is_the_stream_of_its_events
    result = Bitmap.combine(:or, [Bitmap.of([9, 2, 9], length: 50), [4]], level: :best, width: 5, hint: :png)
    expected = Gizmo.encode([2, 4, 9], layout: :positions, length: 50, level: :best, width: 5, hint: :png)
    assert_equal [expected, 5, :png], [result.stream, result.width, result.hint]
  end

  def test_it_feels_like_a_set
    small = Bitmap[5, 1, 3]
    assert_equal [1, 5, [1, 5], [1, 3], [5, 3]], [small.min, small.max, small.minmax, small.min(2), small.max(2)]
    assert_equal(5, small.min { |a, b| b <=> a })
    assert_equal [3, 1, 2, 3], [small.count, small.count(3), small.count { _1 > 1 }, small.each.size]
    assert_equal [false] * 5, [-1, 1 << 64, 3.0, "3", nil].map { small.include?(_1) }
    assert_equal [true, true, false, true], [small <= (0..5), small >= [1], small.intersect?([2]), small.disjoint?([])]
    assert_equal [[3, 5], "#<Gizmo::Bitmap: {1, 3, 5}>"], [(2..6).grep(small), small.inspect]
    assert_equal :found, { small => :found }[Bitmap.of([1, 3, 5], length: 99)]
    refute_equal small, Bitmap[1, 4, 5]
    assert_equal [small] * 2, [Marshal.load(Marshal.dump(small)), small.dup.freeze & small]
    assert_equal [true, nil, nil, []], Bitmap[].then { [_1.empty?, _1.min, _1[1 << 70], _1.include_each([])] }
  end

  def test_huge_sets_take_no_time
    last = (1 << 64) - 2
    huge = Bitmap.of(5..last) - (7..(1 << 60))
    assert_equal [last - (1 << 60) + 2, last, [5, 6, (1 << 60) + 1]], [huge.count, huge.max, huge.first(3)]
    assert_match(/, \.\.\.}>\z/, huge.inspect)
    assert_error(Gizmo::LimitError, /limit/) { huge.to_a }
  end

  def test_the_string_may_change_or_go
    stream = Bitmap[7, 70_000].stream
    bitmap = Bitmap.new(stream)
    stream.replace("\0" * stream.bytesize).clear
    GC.start
    GC.compact if GC.respond_to?(:compact)
    assert_equal [true, 70_000], [bitmap.include?(7), bitmap.max]
  end

  def test_an_io_or_a_path_is_read
    in_directory do |directory|
      (directory / "set.gzm").binwrite(Bitmap[4].stream)
      assert_equal [[4]] * 2, [directory / "set.gzm", StringIO.new(Bitmap[4].stream)].map { Bitmap.new(_1).to_a }
    end
  end

  def test_threads_share_bitmaps
    pair = [1, 2].map { |seed| Bitmap.new(in_blocks(roulette(9000, seed:), 500), max_memory: 0) }
    work = ->(a, b) { Array.new(30) { |round| [(a & b).size, pair[0].rank(round * 271)] } }
    threads = Array.new(4) { |turn| Thread.new { work.call(*pair.rotate(turn)) } }
    assert_equal [work.call(*pair)] * 4, threads.map(&:value)
  end

  def test_damage_is_an_error
    stream = in_blocks(roulette(9000), 3000)
    bitmap = Bitmap.new(damaged(stream))
    [[:include?, 4500], [:to_a], [:^, [1]], [:<=, Bitmap.new(stream)]].each do |call|
      assert_error(Gizmo::CorruptError, /checksum/) { bitmap.public_send(*call) }
    end
    assert_equal Bitmap.new(stream).max, bitmap.max
    assert_error(Gizmo::TruncatedError, /truncated/) { Bitmap.new(stream.chop) }
  end

  def test_bad_arguments
    assert_error(Gizmo::FormatError, /classic/) { Bitmap.new(Gizmo.encode([true], format: :classic)) }
    assert_error(Gizmo::StateError, /holds bytes/) { Bitmap.new(Gizmo.compress("text")) }
    assert_error(TypeError, /must be a String/) { Bitmap.new([1]) }
    assert_error(TypeError, /Enumerable/) { Bitmap[1] & 1 }
    assert_error(RangeError, /positions\[1\]/) { Bitmap[1, -1] }
    assert_error(RangeError, /position/) { Bitmap[1].rank(-1) }
    assert_error(ArgumentError, /:and_not/) { Bitmap.count(:nor, [[1]]) }
    assert_error(ArgumentError, /no sets/) { Bitmap.combine(:or, []) }
  end
end
