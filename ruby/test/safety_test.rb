# frozen_string_literal: true

require_relative "helper"

class SafetyTest < GizmoTest
  Stop = Class.new(StandardError)

  def test_copies_double_closes_and_use_after_close
    writer = Gizmo::Writer.new(StringIO.new)
    reader = Gizmo::Reader.new(Gizmo.encode([true]))
    [writer, reader].product(%i[dup clone]) { |stream, copy| assert_raises(TypeError) { stream.public_send(copy) } }
    [writer, reader].product(%i[close close finish]) { |stream, ending| stream.public_send(ending) }
    stressed do
      [-> { writer << true }, -> { writer.flush }, -> { reader.read }, -> { reader.length }].each do |use|
        assert_error(Gizmo::StateError, /closed/, &use)
      end
    end
  end

  def test_each_handle_is_freed_once_by_close_or_by_the_collector
    native = Gizmo.const_get(:Native)
    free = native.method(:gizmo_decoder_free)
    freed = 0
    native.stub(:gizmo_decoder_free, ->(pointer) { free.call(pointer).tap { freed += 1 } }) do
      Thread.new { 50.times { Gizmo::Reader.new("").tap(&:close).close } }.join
      GC.start
      assert_equal 50, freed
      Thread.new { 50.times { Gizmo::Reader.new("") } }.join
      GC.start
    end
    assert_includes 90..100, freed # The collector is conservative, and may miss a few.
  end

  def test_a_reader_survives_compaction
    readers = (1..20).map { |size| Gizmo::Reader.new(Gizmo.encode([true] * size, format: :classic)) }
    GC.verify_compaction_references(toward: :empty, double_heap: true)
    assert_equal((1..20).to_a, readers.map { |reader| reader.read.count(true) })
  end

  def test_two_threads_write_while_a_third_closes
    io = StringIO.new
    writer = Gizmo::Writer.new(io)
    progress = Queue.new
    threads = [1, 2].map { |run| Thread.new { write_until_closed(writer, run, progress) } }
    200.times { progress.pop }
    writer.close
    counts = threads.map(&:value)
    runs = Gizmo.decode(io.string, layout: :runs)
    assert_equal counts, [runs.count(1), runs.count(2)]
  end

  def test_close_wakes_a_thread_that_waits_to_read
    IO.pipe do |input, _output|
      reader = Gizmo::Reader.new(input)
      thread = waiting { assert_raises(IOError) { reader.read } }
      reader.close
      assert_kind_of IOError, thread.value
    end
  end

  def test_an_interrupted_read_loses_nothing
    IO.pipe do |input, output|
      writer = (Gizmo::Writer.new(output) << true).flush
      reader = Gizmo::Reader.new(input)
      refute_predicate reader, :eof?
      waiting { assert_raises(Stop) { reader.read } }.tap { _1.raise(Stop) }.join
      (writer << false).close
      assert_equal [true, false], reader.read
    end
  end

  # A thread reads as asleep only while it is without the GVL.
  def test_a_long_call_releases_the_gvl_and_ignores_changes_to_its_string
    bytes = text(100_000)
    thread = waiting { (1..100).lazy.map { Gizmo.compress(bytes, codec: :bwt) }.find { @seen == "sleep" } }
    assert_equal "sleep", @seen
    bytes.tr!("a-z", "*").clear
    GC.start
    assert_equal text(100_000), Gizmo.decompress(thread.value)
  end

  def test_a_ractor_works_or_is_told_what_it_needs
    program = <<~'RUBY'
      require "00111_gizmo"
      print(Ractor.new do
        io = StringIO.new
        Gizmo::ByteWriter.wrap(io) { |writer| writer.puts(Gizmo::Code.cheapest([0, 1, 0]).bit_length([2])) }
        quiz = SecretAgent00111CommunicationGizmo
        [Gizmo::ByteReader.new(StringIO.new(io.string)).gets, quiz.rle([true, false]),
         Gizmo.decode(Gizmo.encode(1..2, layout: :positions, level: :best), layout: :bits)].inspect
      rescue Gizmo::StateError => e
        e.message
      end.take)
    RUBY
    is_recent = Gem::Version.new(FFI::VERSION) >= Gem::Version.new("1.16")
    assert_includes ruby!(program), is_recent ? ["3\n", [1], ["\x06".b, 3]].inspect : "1.16 or later of the ffi gem"
  end

  def test_results_know_whether_they_are_ascii
    [1, 2, 30, 5000].product([0x41, 0xff]) do |size, byte|
      bytes = byte.chr.b * size
      results = [Gizmo.decompress(Gizmo.compress(bytes)), Gizmo::Code.new(:rice, 7).encode([0x41] * size),
                 Gizmo::Code.new(:unary).encode([(size * 8) - 1]),
                 Gizmo.decode(Gizmo.encode(bytes, layout: :bits), layout: :bits).first]
      assert_equal [byte < 128, true, false, byte < 128], results.map(&:ascii_only?)
      assert_equal [Encoding::BINARY], results.map(&:encoding).uniq
    end
  end

  private

  def stressed
    GC.stress = 1 # Minor collections only, or this takes minutes.
    yield
  ensure
    GC.stress = false
    GC.start
  end

  def waiting(&block)
    Thread.new(&block).tap { |thread| Thread.pass while (@seen = thread.status) == "run" }
  end

  def write_until_closed(writer, run, progress)
    count = 0
    loop { progress << (writer.write([run] * 100, layout: :runs) && (count += 100)) }
  rescue Gizmo::StateError
    count
  end
end
