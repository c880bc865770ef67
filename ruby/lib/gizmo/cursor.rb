# frozen_string_literal: true

require_relative "backlog"
require_relative "decoder"
require_relative "sources"

module Gizmo
  # A place in a stream: it joins a source, a decoder and a backlog. It is not locked.
  class Cursor
    attr_reader :decoder, :backlog

    def initialize(source, layout, parameters, on_loss = nil)
      @source = source
      @layout = layout
      @on_loss = on_loss
      @is_threaded = parameters.fetch(:threads, 1) != 1
      @limited = parameters.key?(:max_output)
      @decoder = Decoder.new(on_loss ? { **parameters, recover: 1 } : parameters)
      @backlog = Backlog.new(layout)
      source.start(decoder)
    end

    def position = backlog.empty? ? decoder[:position] : backlog.position

    # Whether there is an item to take. If there is none yet, it decodes at most +count+.
    def ready?(count) = !backlog.empty? || fill(count)

    # Decodes until +count+ items wait, or there are no more.
    def gather(count)
      nil while backlog.size < count && grow(count - backlog.size)
    end

    # Decodes at most +count+ more items. False means that there is none.
    def grow(count) = fill(count).tap { check_size(@layout.result_size(backlog.size)) }

    # Like +gather+, from the input that has come. A fault waits until the items before it are taken.
    def top_up(count)
      return if backlog.size >= count

      begin
        decoder.step { decode(count - backlog.size) }
      rescue Error
        return
      end
      report_loss if decoder.status == :lost
    end

    def rest
      gather(Check::MAX_INTEGER)
      backlog.take(Check::MAX_INTEGER)
    end

    # As +rest+, for packed bits, which no backlog can hold.
    def packed_rest
      bits = "".b
      until (chunk = packed_chunk).empty?
        check_size((bits << chunk).bytesize)
      end
      bits
    end

    def unget(bytes) = backlog.unshift(bytes, decoder[:position])

    # Moves on to +target+ or to the end, and returns the trues on the way.
    def pass_to(target)
      trues = backlog.empty? ? 0 : backlog.cut([target, decoder[:position]].min)
      while (left = target - decoder[:position]).positive?
        break unless advance { decoder.skip(left).tap { |_, more| trues += more }.first }
      end
      trues
    end

    def seek(target)
      raise StateError, "a recovering reader cannot seek" if @on_loss

      pushed = backlog.take_pushed
      before = position
      go_to(target) if target.between?(0, decoder[:length] || Check::MAX_INTEGER)
      return if position == target

      go_to(before) if @source.rewindable?
      unget(pushed) if pushed
      refuse(target)
    end

    # An answer from the stream's header. It waits for the first block, and takes nothing from it.
    def heading(info)
      decoder[info] || advance { decoder.read(@layout, 0).then { decoder[info] ? 1 : 0 } }
      decoder[info]&.nonzero?
    end

    # The length and the trues. It scans for them if it must and can, and otherwise they are nil.
    def totals
      @totals ||= known_totals || (scan if @source.rewindable? && !@on_loss)
    end

    private

    def known_totals = decoder[:length]&.then { |length| [length, decoder[:trues]] }

    def refuse(target)
      place = target.negative? ? "before the start" : "past the end"
      raise InvalidArgumentError, "invalid argument: position #{target} is #{place} of the stream"
    end

    def check_size(bytes) = @limited || Check.result_size(bytes)

    def packed_chunk
      capacity = Handle::BUFFER_SIZE * 8
      count = 0
      chunk = Native.filled(Handle::BUFFER_SIZE) do |raw|
        read = -> { decoder.read_into(raw, @layout, capacity - count, count).tap { |filled| count += filled } }
        nil while count < capacity && advance(&read)
      end
      chunk.byteslice(0, @layout.raw_size(count))
    end

    def scan
      pushed = backlog.take_pushed
      before = position
      begin
        pass_to(Check::MAX_INTEGER)
        advance { decoder.skip(1).first } # The longest stream ends just there.
        known_totals
      ensure
        rewind
        pass_to(before)
        unget(pushed) if pushed
      end
    end

    def go_to(target)
      rewind if target < position
      pass_to(target)
    end

    def rewind
      raise StateError, "cannot seek backwards: the IO cannot seek" unless @source.rewindable?

      decoder.step do
        @source.rewind
        decoder.reset
        backlog.clear
        @source.start(decoder)
      end
    end

    def fill(count) = advance { decode(count) }

    def decode(count)
      start = decoder[:position]
      decoder.read(@layout, count).tap { |raw| backlog.add(raw, start) }.bytesize
    end

    def report_loss = @on_loss.call(decoder[:lost_start], decoder[:lost_count])

    # Before it waits for input, a second read collects the blocks that the library's threads hold.
    def feed
      @is_second_read = @is_threaded && !@is_second_read && @source.idle?
      @is_second_read || @source.feed(decoder)
    end

    # Repeats the block, a read or a skip, until it gets somewhere. False means that there is no more.
    def advance(&work)
      @is_second_read = false
      until decoder.step(&work).positive?
        case decoder.status
        when :end then return false
        when :lost then report_loss
        else return false unless feed
        end
      end
      true
    end
  end
  private_constant :Cursor
end
