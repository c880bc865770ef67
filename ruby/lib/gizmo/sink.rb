# frozen_string_literal: true

require_relative "check"
require_relative "files"

module Gizmo
  # Where an encoder's output goes, and which process may send it there.
  class Sink
    attr_reader :io

    def initialize(target)
      @io = Files.path?(target) ? File.open(target, "wb") : target
      raise TypeError, "the IO must have a write method, not #{Check.describe(io)}" unless io.respond_to?(:write)

      io.binmode if io.respond_to?(:binmode)
      @file = io if io.is_a?(IO) || io.respond_to?(:to_path)
      adopt
    end

    def write(bytes) = unbuffered { io.write(bytes) }

    def flush
      io.flush if io.respond_to?(:flush)
    end

    # In a forked child, an object that wraps a file could write as it closes.
    def close
      io.close if io.respond_to?(:close) && (ours? || @file)
    end

    # Whether this is the process that writes, and not a forked child of it.
    def ours? = @process == Process.pid

    # Whether this process has parted from the one that writes, as Process.daemon makes it.
    def detached? = @session != session

    def adopt
      @process = Process.pid
      @session = session
    end

    private

    def session = (Process.getsid if Process.respond_to?(:getsid))

    # A forked child would write its copy of Ruby's buffer as it exits.
    def unbuffered
      return yield unless @file.respond_to?(:sync=) && !@file.sync

      begin
        @file.sync = true
        yield
      ensure
        @file.sync = false unless @file.closed?
      end
    end
  end
  private_constant :Sink
end
