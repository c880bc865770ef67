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
      while backlog.size < count && fill(count - backlog.size)
        Check.result_size(@layout.result_size(backlog.size)) unless @limited
      end
    end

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

      before = position
      go_to(target) unless target > (decoder[:length] || target)
      return if position == target

      go_to(before) if @source.rewindable?
      raise InvalidArgumentError, "invalid argument: position #{target} is past the end of the stream"
    end

    # The length and the trues. It scans for them if it must and can, and otherwise they are nil.
    def totals
      @totals ||= known_totals || (scan if @source.rewindable? && !@on_loss)
    end

    private

    def known_totals = decoder[:length]&.then { |length| [length, decoder[:trues]] }

    def scan
      before = position
      begin
        pass_to(Check::MAX_INTEGER)
        advance { decoder.skip(1).first } # The longest stream ends just there.
        known_totals
      ensure
        rewind
        pass_to(before)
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

    def fill(count)
      advance do
        start = decoder[:position]
        decoder.read(@layout, count).tap { |raw| backlog.add(raw, start) }.bytesize
      end
    end

    # Repeats the block, a read or a skip, until it gets somewhere. False means that there is no more.
    def advance(&work)
      until decoder.step(&work).positive?
        case decoder.status
        when :end then return false
        when :lost then @on_loss.call(decoder[:lost_start], decoder[:lost_count])
        else return false unless @source.feed(decoder)
        end
      end
      true
    end
  end
  private_constant :Cursor
end
