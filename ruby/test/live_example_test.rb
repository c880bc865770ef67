# frozen_string_literal: true

require_relative "helper"

class LiveExampleTest < GizmoTest
  EXAMPLE = File.join(ROOT, "examples/live")
  READER = [RbConfig.ruby, "-I#{ROOT}/ruby/lib", "#{EXAMPLE}/reader.rb"].freeze

  def test_the_reader_reports_what_the_sender_spun
    with_sender do |sender|
      stream, report, status = Open3.capture3(sender, "5000", "0", binmode: true)
      events = Gizmo.decode(stream)
      assert_equal [true, 5000], [status.success?, events.size]
      assert_equal "sent 5000 spins, #{events.count(false)} zeros\n", report
      lines = Open3.pipeline_r([sender, "5000", "0", { err: File::NULL }], READER) { |output, _| output.readlines }
      assert_equal(events.each_index.reject { events[_1] }, lines[...-1].map { _1[/\d+/].to_i - 1 })
      assert_equal report.sub("sent", "received"), lines.last
    end
  end

  def test_a_zero_is_reported_while_the_sender_still_runs
    with_sender do |sender|
      Open3.pipeline_r([sender, "100000", "1"], [*READER, { err: File::NULL }]) do |output, (sending, _)|
        assert_match(/\Azero on spin \d+/, output.gets)
        assert_predicate sending, :alive?
      ensure
        Process.kill(:TERM, sending.pid)
      end
    end
  end

  def test_a_bad_argument
    with_sender { |sender| assert_match(/usage/, Open3.capture2e(sender, "-1").first) }
  end

  private

  def with_sender
    Dir.mktmpdir do |directory|
      sender = File.join(directory, "sender")
      run!(ENV.fetch("CC", "cc"), *%w[-std=c99 -Wall -Wextra -Werror], "-I#{ROOT}/include", "#{EXAMPLE}/sender.c",
           LIBRARY, "-Wl,-rpath,#{File.dirname(LIBRARY)}", "-o", sender)
      yield sender
    end
  end
end
