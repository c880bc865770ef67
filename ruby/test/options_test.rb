# frozen_string_literal: true

require_relative "helper"

class OptionsTest < GizmoTest
  def test_the_width_is_recorded_and_changes_no_content
    events = roulette(1000)
    [Gizmo.encode(events, width: 64), written(width: 64) { _1.write(events) }].each do |stream|
      [stream, trickle(stream)].each do |source|
        reader = Gizmo::Reader.new(source)
        assert_equal [64, 0, events, 64], [reader.width, reader.pos, reader.read, reader.width]
      end
    end
    reader = Gizmo::ByteReader.new(trickle(Gizmo.compress(text(9), width: 7)))
    assert_equal [7, text(9)], [reader.width, reader.read]
    assert_equal 5, Gizmo::Reader.new(trickle(Gizmo.encode([], width: 5))).width
  end

  def test_streams_without_a_width_or_a_hint
    [{}, { width: 0 }, { width: 4, format: :classic }, { width: 4, compatibility: "0.1" }].each do |options|
      reader = Gizmo::Reader.new(trickle(Gizmo.encode([true, false], **options), 1))
      assert_equal [nil, nil, [true, false]], [reader.width, reader.hint, reader.read]
    end
  end

  def test_every_hint_comes_back
    Gizmo.const_get(:Native)::HINTS.each_key do |hint|
      assert_equal hint, Gizmo::Reader.new(trickle(Gizmo.encode([true], hint:))).hint
    end
  end

  def test_compatibility_gives_up_the_newer_codecs
    random = Random.new(4)
    records = Array.new(20_000) { |index| [index, index / 3, random.rand(4), 7].pack("L<L<CC") }.join
    old, latest = ["0.1", :latest].map { |compatibility| Gizmo.compress(records, compatibility:) }
    assert_operator old.size, :>, latest.size
    assert_equal [records, latest], [Gizmo.decompress(old), Gizmo.compress(records)]
  end

  def test_threads_change_no_byte
    bytes = text(30_000)
    stream = Gizmo.compress(bytes, block_size: 100_000)
    bits = Gizmo.encode(bytes * 3, layout: :bits)
    [0, 3].each do |threads|
      assert_equal stream, Gizmo.compress(bytes, block_size: 100_000, threads:)
      assert_equal stream, written(Gizmo::ByteWriter, block_size: 100_000, threads:) { _1 << bytes }
      assert_equal bits, Gizmo.encode(bytes * 3, layout: :bits, threads:)
      [stream, StringIO.new(stream), trickle(stream, 999)].each { assert_equal bytes, Gizmo.decompress(_1, threads:) }
      [bits, StringIO.new(bits)].each { assert_equal bytes * 3, Gizmo.decode(_1, layout: :bits, threads:).first }
    end
  end

  def test_a_reader_with_threads_delivers_whole_blocks_while_the_next_is_awaited
    bytes = text(30_000)
    stream = Gizmo.compress(bytes, block_size: 200_000, codec: :bwt).chop.chop.chop
    stalling = StringIO.new(stream)
    source = Object.new
    source.define_singleton_method(:read) { |count| stalling.read(count) or raise "it would wait here" }
    assert_equal bytes[0, 400_000], Gizmo::ByteReader.new(source, threads: 4).read(400_000)
  end

  def test_a_reader_with_threads_may_be_dropped_in_mid_stream
    assert_equal "30", ruby!(<<~RUBY)
      stream = Gizmo.compress(Random.new(1).bytes(1 << 20).unpack1("H*"), codec: :bwt, block_size: 100_000)
      print(30.times.count { Gizmo::ByteReader.new(stream, threads: 4).read(1).tap { GC.start } })
    RUBY
  end

  def test_bad_values
    assert_error(RangeError, /width must be from 0/) { Gizmo.encode([], width: -1) }
    assert_error(TypeError, /threads must be an Integer/) { Gizmo.decompress("", threads: true) }
    assert_error(ArgumentError, /:latest, "0.1", not 0.1/) { Gizmo.compress("", compatibility: 0.1) }
    assert_error(ArgumentError, /hint must be one of/) { Gizmo.encode([], hint: :gif) }
    assert_error(ArgumentError, /unknown keyword: :width/) { Gizmo::Reader.new("", width: 3) }
    assert_raises(Gizmo::TruncatedError) { Gizmo::Reader.new(trickle(Gizmo.encode([true], width: 3)[0, 4])).width }
  end
end
