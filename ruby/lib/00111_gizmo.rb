# frozen_string_literal: true

require_relative "gizmo"

# The quiz's module is written inside the gem's, to see its private constants and yet hand none to a class
# that includes it.
module Gizmo
  # A program for the quiz may well take the name Gizmo for itself.
  GEM = self
  private_constant :GEM

  # The interface of Ruby Quiz #94, on the classic format.
  module ::SecretAgent00111CommunicationGizmo
    # The events are empty or end in true, so they are not a list of runs.
    class UndefinedRLE < Error; end

    # The first byte of the stream has not come.
    class ExponentUndefined < Error; end

    module_function

    # The count of trues before each false.
    def rle(events)
      events = Check.list(events, "events")
      stream = GEM.encode(events)
      raise UndefinedRLE, "the events must end in false" if events.empty? || events.last

      GEM.decode(stream, layout: :runs, limit: events.size)
    end

    def unrle(runs)
      GEM.decode(GEM.encode(runs, layout: :runs))
    end

    def encode(events, exponent)
      GEM.encode(events, format: :classic, exponent: Check.integer(exponent, "exponent"))
    end

    # The events, without the terminator.
    def decode(string)
      GEM.decode(string, format: :classic)
    end

    # Writes each byte to the IO as soon as it is whole.
    class Encoder
      def initialize(exponent, io)
        @writer = Writer.new(io, format: :classic, exponent: Check.integer(exponent, "exponent")).flush
      end

      def <<(event)
        @writer << event
        @writer.flush unless event
        self
      end

      # Writes the terminator and the padding, and returns the IO, still open.
      def finish = @writer.finish
    end

    # Reads what the IO has so far, and never waits for more.
    class Decoder
      def initialize(io)
        parameters = Options.event_decoder(format: :classic, keep_terminator: true)
        @cursor = Cursor.new(Sources::Live.new(io), Layouts.named(:bools), parameters)
        @lock = Mutex.new
      end

      def exponent
        @lock.synchronize do
          @cursor.ready?(1) unless @cursor.decoder[:exponent]
          @cursor.decoder[:exponent] or raise ExponentUndefined, "the exponent has not arrived"
        end
      end

      # The events completed since the last call, the terminator included.
      def read
        @lock.synchronize { @cursor.rest }
      end
    end
  end
end
