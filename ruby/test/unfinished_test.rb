# frozen_string_literal: true

require_relative "helper"
require "00111_gizmo"
require "timeout"

# Half of a stream must never pass for the whole, and nothing but its writer may add to it.
class UnfinishedTest < GizmoTest
  def setup
    @io = StringIO.new
  end

  def test_a_killed_thread
    kill_when_asleep { half { sleep } }
    assert_truncated
  end

  def test_a_thread_that_exits
    Thread.new { half { Thread.exit } }.join
    assert_truncated
  end

  def test_a_stream_written_while_a_thread_dies_is_whole
    kill_when_asleep do
      sleep
    ensure
      half { break }
    end
    assert_whole
  end

  def test_timeouts
    [[], [Timeout::Error], [IOError]].each do |error|
      setup
      assert_raises(Timeout::Error, IOError) { Timeout.timeout(0.05, *error) { half { Timeout.timeout(9) { sleep } } } }
      assert_truncated
    end
  end

  def test_a_timeout_that_is_rescued_inside_the_block_or_never_comes
    Timeout.timeout(9) do
      half do
        Timeout.timeout(9) { :in_time }
        assert_raises(Timeout::Error) { Timeout.timeout(0.001) { sleep } }
        break
      end
    end
    assert_whole
  end

  def test_break_return_and_throw_finish
    [-> { half { break } }, -> { half { return } }, -> { catch(:done) { half { throw :done } } }].each do |leaving|
      setup
      leaving.call
      assert_whole
    end
  end

  def test_an_exit_while_another_thread_writes
    @io.string = ruby!(<<~RUBY)
      ready = Queue.new
      Thread.new { Gizmo::ByteWriter.wrap($stdout) { |writer| ready << (writer << "half"); sleep } }
      ready.pop
    RUBY
    assert_truncated
  end

  def test_a_child_leaves_the_stream_of_its_parent_alone
    ["fork { GC.start }", "fork || exit", "fork || raise", "fork || break", "fork || next", "fork { w.flush.close }",
     "fork { w << 'x' rescue w.close }"].each do |child|
      in_directory do |directory|
        ruby!(<<~RUBY, directory / "stream")
          Gizmo::ByteWriter.open(ARGV[0], block_size: 3) { |w| w << "0123456789"; Process.wait(#{child}); w << "end" }
        RUBY
        assert_equal "0123456789end", Gizmo.decompress(directory / "stream"), child
      end
    end
  end

  def test_a_child_is_told_that_it_cannot_write
    program = "w = Gizmo::Writer.new(StringIO.new) << true; Process.wait(fork { w << true rescue print $!.message })"
    assert_match(/only the parent/, ruby!(program))
  end

  def test_a_child_may_take_over_an_unused_writer_and_a_daemon_any
    ["Process.wait(fork { (w << true << false).close })", "w << true; Process.daemon(true, true); (w << false).close"]
      .each { assert_equal [true, false], Gizmo.decode(ruby!("w = Gizmo::Writer.new($stdout); #{_1}")) }
  end

  def test_a_classic_stream_is_not_appended
    in_directory do |directory|
      path = directory / "log"
      path.open("ab") { |file| Gizmo::Writer.wrap(file, format: :classic) { _1 << true } }
      ["ab", "a+", File::WRONLY | File::APPEND].each do |mode|
        path.open(mode) do |file|
          assert_error(Gizmo::InvalidArgumentError, /appended/) { Gizmo::Writer.new(file, format: :classic) }
          assert_raises(Gizmo::InvalidArgumentError) { SecretAgent00111CommunicationGizmo::Encoder.new(4, file) }
        end
      end
      assert_equal [true], Gizmo.decode(path)
    end
  end

  def test_a_framed_stream_is_appended
    in_directory do |directory|
      [true, false].each { |event| Gizmo::Writer.wrap((directory / "log").open("ab")) { _1 << event } }
      assert_equal [true, false], Gizmo.decode(directory / "log")
    end
  end

  private

  def half
    Gizmo::ByteWriter.wrap(@io) do |writer|
      writer << "half"
      yield
    end
  end

  def kill_when_asleep(&block)
    thread = Thread.new(&block)
    Thread.pass until thread.stop? && thread.backtrace_locations.first.base_label == "sleep"
    thread.kill.join
  end

  def assert_whole = assert_equal("half", Gizmo.decompress(@io.string))

  def assert_truncated
    reader = Gizmo::ByteReader.new(StringIO.new(@io.string))
    assert_equal "half", reader.read(4)
    assert_raises(Gizmo::TruncatedError) { reader.read }
  end
end
