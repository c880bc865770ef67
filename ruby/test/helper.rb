# frozen_string_literal: true

$LOAD_PATH.unshift(File.expand_path("../lib", __dir__))

require "gizmo"
require "minitest/autorun"
require "open3"
require "pathname"
require "tmpdir"

# What every test of the gem can use.
class GizmoTest < Minitest::Test
  ROOT = File.expand_path("../..", __dir__)
  LIBRARY = ENV.fetch("GIZMO_LIBRARY") { File.join(ROOT, "target/release", FFI.map_library_name("gizmo")) }

  def after_teardown
    super
    flunk "the test asserted nothing" if assertions.zero? && passed?
  end

  private

  def roulette(count, seed: 1)
    random = Random.new(seed)
    Array.new(count) { random.rand(37) != 0 }
  end

  def text(lines) = Array.new(lines) { |line| "line #{line * line % 1009} of the log\n" }.join.b
  def runs_of(events) = events.slice_after(false).map { |run| run.size - 1 }
  def positions_of(events) = events.each_index.select { |index| events[index] }
  def bits_of(events, directive = "b*") = [events.map { |event| event ? 1 : 0 }.join].pack(directive)

  # The stream that a writer makes of what the block writes.
  def written(writer = Gizmo::Writer, **options, &block)
    StringIO.new.tap { |io| writer.wrap(io, **options, &block) }.string
  end

  # A stream with a block for each +size+ events.
  def in_blocks(events, size)
    written { |writer| events.each_slice(size) { |slice| writer.write(slice).flush } }
  end

  def damaged(stream, offset = stream.size / 2)
    stream.dup.tap { |copy| copy.setbyte(offset, copy.getbyte(offset) ^ 0x10) }
  end

  # An IO that has only +read+, and gives a few bytes at a time.
  def trickle(bytes, size = 7)
    io = StringIO.new(bytes)
    Object.new.tap { |source| source.define_singleton_method(:read) { |count| io.read([count, size].min) } }
  end

  def assert_error(type, message, &block)
    assert_match message, assert_raises(type, &block).message
  end

  def in_directory(&block) = Dir.mktmpdir { |directory| block.call(Pathname(directory)) }

  # Runs a program that has the gem loaded, and returns its standard output.
  def ruby!(program, *arguments)
    run!(RbConfig.ruby, "-W0", "-I#{ROOT}/ruby/lib", "-rgizmo", "-e", program, *arguments.map(&:to_s), binmode: true)
  end

  # Runs a command that must succeed, and returns its standard output.
  def run!(*command, **options)
    output, errors, status = Open3.capture3(*command, **options)
    assert_predicate status, :success?, "#{command.grep(String).join(" ")}\n#{output}#{errors}"
    output
  end
end
