//! The grammar writer's page. `follow` keeps the [`Bench`] up to date with the sources, and `server`
//! answers the page from it.

mod answers;
mod bench;
mod build;
mod follow;
mod json;
mod project;
mod review;
mod server;
mod stamps;
mod text;

pub use bench::Bench;
pub use follow::follow;
pub use project::Project;
pub use server::listen;
