//! Many short lists in one allocation.

#[derive(Clone)]
pub struct Lists<T> {
    /// List `n` is `items[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// `members` is called twice, and must name the same items and their lists each time.
    pub fn new(count: usize, filler: T, members: impl Fn(&mut dyn FnMut(usize, T))) -> Self {
        let mut starts = vec![0u32; count + 2];
        members(&mut |list, _| starts[list + 2] += 1);
        for list in 2..starts.len() {
            starts[list] += starts[list - 1];
        }
        let mut items = vec![filler; starts[count + 1] as usize];
        members(&mut |list, item| {
            items[starts[list + 1] as usize] = item;
            starts[list + 1] += 1;
        });
        Self { starts, items }
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[T] {
        &self.items[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}
