//! Growing a `Vec` without aborting when memory runs out. The library allocates only through here.

use crate::error::OutOfMemory;

/// In bytes. It is enough that a reused handle need not grow for a slightly longer short message.
const SMALLEST_GROWTH: usize = 4096;

/// Fallible counterparts of the `Vec` methods that allocate.
pub(crate) trait Grow<T> {
    /// Makes room for `additional` more items, so that pushing them cannot allocate.
    fn make_room(&mut self, additional: usize) -> Result<(), OutOfMemory>;
    /// Makes room for `length` items in all, in a vector that never holds more than `most`. Once it
    /// is large it takes all that at once, since growing by steps would leave holes in the heap.
    fn plan_for(&mut self, length: usize, most: usize) -> Result<(), OutOfMemory>;
    fn try_push(&mut self, item: T) -> Result<(), OutOfMemory>;
    fn try_extend(&mut self, items: &[T]) -> Result<(), OutOfMemory>;
    fn try_resize(&mut self, length: usize, fill: T) -> Result<(), OutOfMemory>;
    /// Lengthens a scratch buffer to `length` if it is shorter, and leaves old contents as they are.
    fn grow_to(&mut self, length: usize) -> Result<(), OutOfMemory>
    where
        T: Default;
}

impl<T: Copy> Grow<T> for Vec<T> {
    #[inline]
    fn make_room(&mut self, additional: usize) -> Result<(), OutOfMemory> {
        if self.capacity() - self.len() >= additional {
            return Ok(());
        }
        // An eighth, not a doubling: growth stays amortised, and handles stay near their stated size.
        let step = additional
            .max(self.capacity() / 8)
            .max(SMALLEST_GROWTH / size_of::<T>());
        self.try_reserve_exact(step).map_err(|_| OutOfMemory)
    }

    #[inline]
    fn plan_for(&mut self, length: usize, most: usize) -> Result<(), OutOfMemory> {
        let is_large = length > self.capacity() && length * size_of::<T>() > 8 * SMALLEST_GROWTH;
        self.make_room(
            (if is_large { most.max(length) } else { length }).saturating_sub(self.len()),
        )
    }

    #[inline]
    fn try_push(&mut self, item: T) -> Result<(), OutOfMemory> {
        self.make_room(1)?;
        self.push(item);
        Ok(())
    }

    #[inline]
    fn try_extend(&mut self, items: &[T]) -> Result<(), OutOfMemory> {
        self.make_room(items.len())?;
        self.extend_from_slice(items);
        Ok(())
    }

    #[inline]
    fn try_resize(&mut self, length: usize, fill: T) -> Result<(), OutOfMemory> {
        self.make_room(length.saturating_sub(self.len()))?;
        self.resize(length, fill);
        Ok(())
    }

    #[inline]
    fn grow_to(&mut self, length: usize) -> Result<(), OutOfMemory>
    where
        T: Default,
    {
        if self.len() < length {
            self.try_resize(length, T::default())?;
        }
        Ok(())
    }
}

/// The bytes that a vector has allocated.
pub(crate) fn held_by<T>(items: &Vec<T>) -> usize {
    items.capacity() * size_of::<T>()
}

/// A new vector of `length` copies of `fill`.
pub(crate) fn filled<T: Copy>(length: usize, fill: T) -> Result<Vec<T>, OutOfMemory> {
    let mut items = with_room(length)?;
    items.resize(length, fill);
    Ok(items)
}

/// Like `Box::new`. Only a vector can be allocated fallibly, so the value is an array of one.
pub(crate) fn boxed<T>(value: T) -> Result<Box<[T; 1]>, OutOfMemory> {
    let mut items = with_room(1)?;
    items.push(value);
    items.try_into().map_err(|_| OutOfMemory)
}

/// An empty vector that takes `count` items without allocating.
pub(crate) fn with_room<T>(count: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| OutOfMemory)?;
    Ok(items)
}

/// Lets one more item be added without allocating, in a vector of items that cannot be copied.
pub(crate) fn make_room_for_one<T>(items: &mut Vec<T>) -> Result<(), OutOfMemory> {
    items.try_reserve(1).map_err(|_| OutOfMemory)
}

/// The first `count` items of a buffer, with any contents. If it must grow, it grows to just that.
pub(crate) fn scratch<T: Copy + Default>(
    items: &mut Vec<T>,
    count: usize,
) -> Result<&mut [T], OutOfMemory> {
    if items.len() < count {
        *items = filled(count, T::default())?;
    }
    Ok(&mut items[..count])
}
