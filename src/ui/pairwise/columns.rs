//! Shows a wide table a few columns at a time.

use std::ops::Range;

use leptos::prelude::*;

use crate::ui::widgets::{Button, Getter, SearchField, Sentence, When, matches};

const PAGE: usize = 40;

#[derive(Clone, Copy)]
pub struct Pager {
    query: RwSignal<String>,
    page: RwSignal<usize>,
    matching: Memo<Vec<usize>>,
}

impl Pager {
    pub fn new(names: Getter<Vec<String>>) -> Self {
        let query = RwSignal::new(String::new());
        let matching = Memo::new(move |_| {
            let names = names.call();
            let query = query.get();
            (0..names.len()).filter(|&column| matches(&query, &names[column])).collect()
        });
        Self { query, page: RwSignal::new(0), matching }
    }

    fn pages(self) -> usize {
        self.matching.with(Vec::len).div_ceil(PAGE).max(1)
    }

    fn range(self) -> Range<usize> {
        let first = self.page.get() % self.pages() * PAGE;
        first..(first + PAGE).min(self.matching.with(Vec::len))
    }

    /// Places among the names.
    pub fn shown(self) -> Vec<usize> {
        self.matching.with(|matching| matching[self.range()].to_vec())
    }
}

#[component]
pub fn PagerControls(pager: Pager) -> impl IntoView {
    let Pager { query, page, matching } = pager;
    view! {
        <When holds=move || { pager.pages() > 1 }>
            <div class="row">
                <Sentence class="hint" text=move || format!("Columns {}–{} of {}", pager.range().start + 1, pager.range().end, matching.with(Vec::len)) />
                <Button label="Previous" on_press=move || page.set(untrack(|| page.get() % pager.pages() + pager.pages() - 1)) />
                <Button label="Next" on_press=move || page.update(|page| *page += 1) />
            </div>
        </When>
        <SearchField label="Filter the columns" query />
    }
}
