# frozen_string_literal: true

# Prints Ruby's speeds on roulette beside Zlib and beside the C library, as a Markdown table.

require "gizmo"
require "zlib"

ARRAY_EVENTS = 1 << 22
PACKED_EVENTS = 1 << 26
NATIVE = Gizmo.const_get(:Native)

# One way to do a job. +work+ is timed, and +check+ then judges what it returned.
Contender = Struct.new(:work, :check) do
  def seconds
    GC.start
    start = Process.clock_gettime(Process::CLOCK_THREAD_CPUTIME_ID)
    result = work.call
    elapsed = Process.clock_gettime(Process::CLOCK_THREAD_CPUTIME_ID) - start
    check.call(result) ? elapsed : abort("a timed result is wrong")
  end
end

def giving(expected, &work) = Contender.new(work, expected.method(:==))

# One call of a one-call function, from C memory to C memory: the time that a C program would take.
def in_c(function, input, count, expected)
  memory = FFI::MemoryPointer.new(:uint8, input.bytesize).put_bytes(0, input)
  result = FFI::MemoryPointer.new(:pointer)
  size = FFI::MemoryPointer.new(:size_t)
  check = lambda do |status|
    status.zero? && result.read_pointer.read_bytes(expected.bytesize) == expected
  ensure
    NATIVE.gizmo_free(result.read_pointer)
  end
  Contender.new(-> { NATIVE.public_send(function, nil, memory, count, result, size) }, check)
end

# The contenders take turns, and each keeps its best time.
def row(job, peer, events, contenders, rounds:)
  ours, theirs = Array.new(rounds) { contenders.map(&:seconds) }.transpose.map { |times| times.min * 1e9 / events }
  puts format("| %<job>s | %<ours>.3g | %<peer>s | %<theirs>.3g | %<ratio>.2f× |",
              job:, ours:, peer:, theirs:, ratio: theirs / ours)
end

# Independent events, false one time in 37, with the first in the lowest bit.
def roulette(length)
  random = Random.new(111)
  bits = "\xff".b * (length / 8)
  position = -1
  while (position += 1 + Math.log(1 - random.rand, 36.0 / 37).floor) < length
    bits.setbyte(position / 8, bits.getbyte(position / 8) ^ (1 << (position % 8)))
  end
  bits
end

def join_and_deflate(events) = Zlib.deflate(events.map { |event| event ? "1" : "0" }.join)
def inflate_and_split(deflated) = Zlib.inflate(deflated).bytes.map { |byte| byte == 49 }

NATIVE.attach_function(:gizmo_decode_bits, %i[pointer pointer size_t pointer pointer], :int32)

bits = roulette(PACKED_EVENTS)
events = bits.unpack1("b#{ARRAY_EVENTS}").chars.map { |digit| digit == "1" }
stream = Gizmo.encode(events)
deflated = join_and_deflate(events)
packed_stream = Gizmo.encode(bits, layout: :bits)
packed_deflated = Zlib.deflate(bits)
encode_bits = giving(packed_stream) { Gizmo.encode(bits, layout: :bits) }
decode_bits = giving([bits, PACKED_EVENTS]) { Gizmo.decode(packed_stream, layout: :bits) }

puts "| Job | gizmo, ns an event | Peer | Peer, ns an event | gizmo's speed over the peer's |"
puts "| --- | --- | --- | --- | --- |"
row("Encode an Array", "Join and deflate", ARRAY_EVENTS,
    [giving(stream) { Gizmo.encode(events) }, giving(deflated) { join_and_deflate(events) }], rounds: 3)
row("Decode to an Array", "Inflate and split", ARRAY_EVENTS,
    [giving(events) { Gizmo.decode(stream) }, giving(events) { inflate_and_split(deflated) }], rounds: 3)
row("Encode a packed String", "Deflate", PACKED_EVENTS,
    [encode_bits, giving(packed_deflated) { Zlib.deflate(bits) }], rounds: 2)
row("Decode to a packed String", "Inflate", PACKED_EVENTS,
    [decode_bits, giving(bits) { Zlib.inflate(packed_deflated) }], rounds: 5)
row("Encode a packed String", "C, `gizmo_encode_bits`", PACKED_EVENTS,
    [encode_bits, in_c(:gizmo_encode_bits, bits, PACKED_EVENTS, packed_stream)], rounds: 20)
row("Decode to a packed String", "C, `gizmo_decode_bits`", PACKED_EVENTS,
    [decode_bits, in_c(:gizmo_decode_bits, packed_stream, packed_stream.bytesize, bits)], rounds: 20)
puts
puts "The Array holds #{ARRAY_EVENTS} events, which take #{stream.bytesize} bytes, or #{deflated.bytesize} deflated."
puts "The String holds #{PACKED_EVENTS}, which take #{packed_stream.bytesize}, or #{packed_deflated.bytesize} deflated."
