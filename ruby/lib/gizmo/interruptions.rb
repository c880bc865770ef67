# frozen_string_literal: true

module Gizmo
  # To +ensure+, a block that is killed or timed out looks like one left by +break+. This tells them apart.
  module Interruptions
    TIMEOUTS = :gizmo_thrown_timeouts

    class << self
      # A value that changes once the current fiber starts to unwind for either cause.
      def state
        watch_timeouts if Native.main_ractor? && !@watch && throwing_timeouts?
        [Thread.current.status == "aborting", Thread.current[TIMEOUTS] || 0]
      end

      private

      # Before its version 0.4, Timeout leaves a block by +throw+, with no exception to see.
      def throwing_timeouts?
        RUBY_ENGINE == "ruby" && defined?(::Timeout::Error) && ::Timeout::Error.respond_to?(:catch)
      end

      # Counts the timeouts in flight. A method that a +throw+ passes through returns nil.
      def watch_timeouts
        @watch = [
          on_return(::Timeout::Error.instance_method(:exception)) { |exception| count(1) unless exception },
          on_return(::Timeout::Error.method(:catch)) { |backtrace| count(-1) if backtrace }
        ]
      end

      def on_return(target)
        TracePoint.new(:return) { |point| yield point.return_value }.tap { |trace| trace.enable(target:) }
      end

      def count(change)
        Thread.current[TIMEOUTS] = (Thread.current[TIMEOUTS] || 0) + change
      end
    end
  end
  private_constant :Interruptions
end
