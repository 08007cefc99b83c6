//! A second thread for the kernels.

/// Threads to hand work to, or none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Helper<'a>(pub Option<&'a rayon::ThreadPool>);

impl Helper<'_> {
    pub fn is_none(self) -> bool {
        self.0.is_none()
    }

    /// Runs `own` on this thread, whose cache holds the data, and `other` beside or after it.
    pub fn side_by_side(self, own: impl FnOnce(), other: impl FnOnce() + Send) {
        let Some(pool) = self.0 else {
            own();
            return other();
        };
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| other());
            own();
        });
    }
}
