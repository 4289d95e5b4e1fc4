pub struct Domain { dom: Vec<usize>, map: Vec<usize>, size: usize, trail: Vec<usize> }

impl Domain {
    pub fn new(n: usize) -> Self {
        Self { dom: (0..n).collect(), map: (0..n).collect(), size: n, trail: vec![] }
    }
    pub fn members(&self) -> &[usize] { &self.dom[..self.size] }
    pub fn contains(&self, value: usize) -> bool { self.map[value] < self.size }
    pub fn remove(&mut self, value: usize) {
        self.size -= 1;
        self.move_to(value, self.size);
    }
    /// Removes every member but `value`.
    pub fn bind(&mut self, value: usize) {
        (self.dom[0], self.map[value]) = (value, 0);
        self.size = 1;
    }
    pub fn save(&mut self) { self.trail.push(self.size) }
    pub fn restore(&mut self) { self.size = self.trail.pop().unwrap() }

    fn move_to(&mut self, value: usize, slot: usize) {
        let other = self.dom[slot];
        self.dom.swap(self.map[value], slot);
        self.map.swap(value, other);
    }
}
