//! Changes to a backlog's rows.

use input::{Error, excerpt};
use leptos::prelude::*;
use release::Edit;
use shortlist::job::Request;

use super::scene::{CurrentScene, Scene};
use crate::app::App;
use crate::widgets::{Button, Fold, FormField};

/// Edits of one row are kept as one.
pub fn edit_of<'a>(request: &'a mut Request, id: &str, customer: bool) -> &'a mut Edit {
    let edits = &mut request.release.edits;
    let place = edits.iter().rposition(|edit| edit.id == id && edit.customer == customer).unwrap_or(edits.len());
    if place == edits.len() {
        edits.push(Edit { id: id.to_owned(), customer, ..Edit::default() });
    }
    &mut edits[place]
}

/// Where every row is worth 1 for lack of values, the others stay so when one is given a value.
pub fn keep_default_value(request: &mut Request, scene: &Scene) {
    if scene.problem().counts_rows {
        request.release.default_value = Some("1".to_owned());
    }
}

fn add_row(app: App, scene: &Scene, edit: Edit) {
    let problem = scene.problem();
    let is_item = (0..problem.items.len())
        .any(|index| problem.items[index].id == edit.id && problem.is_customer(index) == edit.customer);
    let is_set_aside = !edit.customer && problem.set_aside.iter().any(|row| row.id == edit.id);
    if edit.id.is_empty() || is_item || is_set_aside {
        return app.fail(Error::input(format!("a new row needs an id of its own, not {}", excerpt(&edit.id))));
    }
    app.edit(|request| {
        if !edit.customer {
            keep_default_value(request, scene);
        }
        request.release.edits.push(edit);
    });
}

#[component]
pub fn NewRow(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let [id, title, cost, value, needs] = [(); 5].map(|()| RwSignal::new(String::new()));
    let add = move |customer: bool| {
        let Some(scene) = scene.get_untracked() else { return };
        let given = |field: RwSignal<String>| Some(field.get_untracked()).filter(|text| !text.is_empty());
        let edit = Edit {
            id: id.get_untracked(),
            customer,
            title: Some(title.get_untracked()),
            cost: if customer { None } else { given(cost) },
            value: given(value),
            needs: given(needs),
        };
        add_row(app, &scene, edit);
    };
    view! {
        <Fold title="Add a row">
            <div class="form">
                <FormField label="New id" text=id />
                <FormField label="New title" text=title />
                <FormField label="New cost" text=cost />
                <FormField label="New value" text=value />
                <FormField label="Requires or requests" text=needs />
            </div>
            <div class="row">
                <Button label="Add as a requirement" on_press=move || add(false) />
                <Button label="Add as a customer" on_press=move || add(true) />
            </div>
        </Fold>
    }
}
