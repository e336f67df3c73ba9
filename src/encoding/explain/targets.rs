//! A pipeline or a bundle that was made for other attachments than it is used with.

use wgpu::wgt::TextureFormat;

use super::{Scene, Target};
use crate::encoding::Argument;
use crate::error::terms::term;
use crate::error::{Fault, Named, invalid};
use crate::pipeline::PassLayout;

/// What each kind of descriptor calls the color formats, the depth format and the sample count.
type Members = [&'static str; 3];
const PIPELINE: Members = ["fragment.targets", "depthStencil", "multisample.count"];
const BUNDLE: Members = ["colorFormats", "depthStencilFormat", "sampleCount"];
const PASS: Members = ["colorAttachments", "depthStencilAttachment", "sampleCount"];

fn phrases(layout: &PassLayout, [colors, depth, samples]: Members) -> [String; 3] {
    let format = |format: &Option<TextureFormat>| format.map_or("null".into(), term);
    [
        format!("{colors} {}", layout.colors.iter().map(format).collect::<Vec<_>>().spelled()),
        layout.depth_stencil.map_or(format!("no {depth}"), |format| format!("{depth} {}", term(format))),
        format!("{samples} {}", layout.sample_count),
    ]
}

/// Gives every difference, where wgpu has only the first.
pub(super) fn differ(scene: &Scene) -> Option<Fault> {
    let (name, own, own_members) = match scene.last()?.bundle() {
        Some(bundle) => (bundle.name(), &bundle.layout, BUNDLE),
        None => scene.bound().render_pipeline.map(|it| (it.name(), &it.pass_layout, PIPELINE))?,
    };
    let (target, members) = match scene.target {
        Target::Render(pass) => (pass.views.layout(), PASS),
        Target::Bundle { layout, .. } => (PassLayout::of_bundle(layout), BUNDLE),
        Target::Compute(_) => return None,
    };
    let differs = [
        own.colors != target.colors,
        own.depth_stencil != target.depth_stencil,
        own.sample_count != target.sample_count,
    ];
    let all = [phrases(own, own_members), phrases(&target, members), phrases(&target, own_members)];
    let [has, needed, fitting] = all.map(|all| {
        let differing =
            all.into_iter().zip(differs).filter_map(|(phrase, differs)| differs.then_some(phrase));
        differing.collect::<Vec<_>>().join(" and ")
    });
    let fault = invalid!("{name} has {has}, but {} has {needed}", scene.noun())
        .fix(format!("make it with {fitting}, or use it with attachments that match"));
    let attached = scene.render_pass().into_iter().flat_map(|pass| pass.views.members());
    let views = attached.filter(|(member, _)| member.ends_with(".view"));
    Some(fault.notes(views.map(|(member, view)| format!("attachment: {member} is {}", view.name()))))
}
