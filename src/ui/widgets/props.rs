//! Closures as props. They are boxed, so that a component is compiled once however often it is used.

/// Gives a value, and follows the signals that it reads.
pub struct Getter<T>(pub Box<dyn Fn() -> T + Send + Sync>);

/// Hears a value from the user.
pub struct Handler<T>(pub Box<dyn Fn(T) + Send + Sync>);

pub type Action = Getter<()>;

impl<T, F: Fn() -> T + Send + Sync + 'static> From<F> for Getter<T> {
    fn from(get: F) -> Self {
        Self(Box::new(get))
    }
}

impl<T, F: Fn(T) + Send + Sync + 'static> From<F> for Handler<T> {
    fn from(handle: F) -> Self {
        Self(Box::new(handle))
    }
}

impl<T> Getter<T> {
    pub fn call(&self) -> T {
        self.0()
    }
}

impl<T> Handler<T> {
    pub fn call(&self, value: T) {
        self.0(value);
    }
}
