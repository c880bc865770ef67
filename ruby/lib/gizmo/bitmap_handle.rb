# frozen_string_literal: true

require_relative "handle"

module Gizmo
  # The library's bitmap, behind a lock: even a question changes the blocks that it keeps.
  class BitmapHandle < Handle
    # Yields an array of the handles' pointers.
    def self.together(handles)
      inputs = FFI::MemoryPointer.new(:pointer, handles.size).write_array_of_pointer(handles.map(&:pointer))
      holding(handles.map(&:lock).uniq) { yield inputs }
    end

    # Always in one order, so that no two threads deadlock.
    def self.holding(locks)
      locks.sort_by(&:object_id).each(&:lock)
      yield
    ensure
      locks.select(&:owned?).each(&:unlock)
    end

    def self.count(operation, handles)
      trues = FFI::MemoryPointer.new(:uint64)
      together(handles) do |inputs|
        status = Native.gizmo_combine_count(operation, inputs, handles.size, trues)
        raise Native.error(status, explanation(status, handles)) if status.negative?
      end
      trues.read_uint64
    end

    # The library leaves the text with the input at fault, and another may hold an older one.
    def self.explanation(status, handles)
      texts = handles.map { |handle| Native.gizmo_bitmap_error(handle.pointer) }.reject(&:empty?).uniq
      texts.one? && Native::ERRORS[status] != MemoryError ? texts.first : Native.gizmo_status_message(status)
    end

    attr_reader :lock
    public :pointer

    def initialize(parameters)
      super(:bitmap, parameters)
      @lock = Mutex.new
    end

    def open(memory, size)
      @borrowed.replace([memory])
      call(:gizmo_bitmap_open, memory, size)
    end

    def [](info) = ask(:gizmo_bitmap_get, Native::INFOS.fetch(info))

    # The answer to a question about one number, or nil if there is none.
    def ask(function, number)
      lock.synchronize { @number.read_uint64 if call(function, number, @number).zero? }
    end

    # A byte for each of the packed positions.
    def contains(positions)
      count = positions.bytesize / 8
      Native.filled(count) { |answers| lock.synchronize { call(:gizmo_bitmap_contains, positions, count, answers) } }
    end
  end
  private_constant :BitmapHandle
end
