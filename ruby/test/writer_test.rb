# frozen_string_literal: true

require_relative "helper"

class WriterTest < GizmoTest
  def test_layouts_mix
    stream = written do |writer|
      writer << true << false
      writer.write([2], layout: :runs).write("\x05", layout: :bits, length: 3).repeat(false, 2)
      assert_equal 10, writer.pos
      assert_equal 14, writer.write([11], layout: :positions, length: 14).pos
    end
    assert_equal "10110101000100", Gizmo.decode(stream).map { _1 ? 1 : 0 }.join
  end

  def test_single_events_past_a_batch
    events = roulette(70_000)
    assert_equal(Gizmo.encode(events), written { |writer| events.each { writer << _1 } })
  end

  def test_writes_larger_than_the_encoder_takes_at_once
    random = Random.new(3)
    runs = Array.new(300_000) { random.rand(1 << 20) }
    positions = runs.each_with_object([0]) { |run, sums| sums << (sums.last + run + 1) }
    { bits: random.bytes(3_000_000), runs:, positions: }.each do |layout, data|
      length = nil
      stream = written { |writer| length = writer.write(data, layout:).pos }
      assert_equal Gizmo.encode(data, layout:), stream
      assert_equal Gizmo::Reader.new(stream).length, length
    end
  end

  def test_a_flush_makes_everything_readable
    IO.pipe do |input, output|
      output.sync = false
      writer = Gizmo::Writer.new(output).flush
      reader = Gizmo::Reader.new(input)
      (writer << true << true).flush.flush
      assert_equal [true, true], reader.readpartial(100)
      (writer << false).close
      assert_equal [false], reader.read
    end
  end

  def test_finish_leaves_the_io_open_and_close_does_not
    io = StringIO.new
    assert_same io, Gizmo::Writer.wrap(io) { |writer| (writer << true).finish }
    refute_predicate io, :closed?
    Gizmo::Writer.wrap(io) { |writer| break writer << false }
    assert_predicate io, :closed?
    assert_equal [true, false], Gizmo.decode(io.string)
  end

  def test_an_exception_in_the_block_keeps_the_events_and_leaves_the_stream_truncated
    io = StringIO.new
    assert_raises(Interrupt) { Gizmo::Writer.wrap(io) { |writer| raise Interrupt if writer << true } }
    assert_predicate io, :closed?
    reader = Gizmo::Reader.new(io.string)
    assert_equal [true], reader.read(1)
    assert_raises(Gizmo::TruncatedError) { reader.read }
  end

  def test_a_refused_argument_leaves_the_writer_usable
    stream = written do |writer|
      writer << true
      assert_raises(Gizmo::InvalidArgumentError) { writer.write([0], layout: :positions) }
      assert_raises(Gizmo::InvalidArgumentError) { writer.write([5], layout: :positions, length: 5) }
      assert_raises(TypeError) { writer.write([true, nil]) }
      writer << false
    end
    assert_equal [true, false], Gizmo.decode(stream)
  end

  def test_a_stream_with_a_failed_write_is_never_finished
    io = StringIO.new
    writer = Gizmo::Writer.new(io) << true
    io.stub(:write, ->(_) { raise Errno::ENOSPC }) { assert_raises(Errno::ENOSPC) { writer.flush } }
    assert_error(Gizmo::StateError, /earlier call failed/) { writer << true }
    assert_raises(Gizmo::StateError) { writer.close }
    assert_equal ["", true, true], [io.string, io.closed?, writer.closed?]
  end

  def test_bad_options_leave_a_file_alone
    Dir.mktmpdir do |directory|
      path = File.join(directory, "events.gzm")
      Gizmo::Writer.open(path) { |writer| writer << true }
      assert_raises(ArgumentError) { Gizmo::Writer.open(path, level: 9) }
      assert_equal [true], Gizmo::Reader.open(path, &:read)
    end
  end
end
