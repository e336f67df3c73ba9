//! Finds the command that wgpu refused, by giving it ever shorter parts of the list. Only the failing path pays.

use std::sync::Arc;

use wgpu::wgc::command::{CommandEncoder, RenderBundleEncoderDescriptor};
use wgpu::wgc::device::Device;

use super::bundle::encode_bundle;
use super::calls::{ENCODER, encoder_name};
use super::command_list::{encode_with, validate};
use super::explain::{self, Scene, Target};
use super::{Command, DrawCommand, Journal, PassCommand, Step};
use crate::error::{Fault, Outcome};

/// The fewest of `all` commands that `attempt` refuses, with its fault. It has refused them all with `fault`.
fn shortest(all: usize, mut fault: Fault, attempt: impl Fn(usize) -> Outcome) -> (usize, Fault) {
    let (mut least, mut refused) = (0, all);
    while least < refused {
        let count = least.midpoint(refused);
        match attempt(count) {
            Ok(()) => least = count + 1,
            Err(earlier) => (refused, fault) = (count, earlier),
        }
    }
    (refused, fault)
}

/// Given the `fault` of encoding all of an encoder's commands. `label` is the encoder's. `tried` is what wgpu was given:
/// the journal's commands, or their `Revival`.
#[cold]
pub(super) fn in_encoder(
    device: &Arc<Device>,
    journal: &Journal<Command>,
    tried: &[Command],
    label: &str,
    fault: Fault,
) -> Fault {
    let commands: Vec<_> = tried.iter().collect();
    let (count, fault) = shortest(commands.len(), fault, |count| validate(device, &commands[..count]));
    let Some(position) = count.checked_sub(1) else { return fault };
    let command = &journal.commands[position];
    let fault = match (command, &tried[position]) {
        (Command::ComputePass(pass), Command::ComputePass(tried)) => {
            let scene = Scene::new(&pass.journal, Target::Compute(pass));
            in_pass(device, &pass.journal, scene, fault, |encoder, count| tried.encode(encoder, count, &[]))
        }
        (Command::RenderPass(pass), Command::RenderPass(tried)) => {
            let scene = Scene::new(&pass.journal, Target::Render(pass));
            in_pass(device, &pass.journal, scene, fault, |encoder, count| tried.encode_part(encoder, count))
        }
        _ => {
            let (call, site) = (command.invocation(), journal.call(position).site);
            let fault =
                explain::copies::explain(command, fault).of_method(&format!("{ENCODER}.{}", call.method));
            return journal.place(fault.called_at(site), position, &call, &encoder_name(label));
        }
    };
    // No command of the pass has taken the blame if its descriptor is at fault.
    journal.place_pass(
        fault.of_method(&format!("{ENCODER}.{}", command.invocation().method)),
        position,
        label,
    )
}

fn in_pass<C: PassCommand>(
    device: &Arc<Device>,
    journal: &Journal<C>,
    scene: Scene,
    fault: Fault,
    encode_part: impl Fn(&Arc<CommandEncoder>, usize),
) -> Fault {
    let attempt = |count| {
        let part = encode_with(device, "", |encoder| {
            encode_part(encoder, count);
            Ok(())
        });
        part.map(drop)
    };
    blame(journal, scene, shortest(journal.commands.len(), fault, attempt))
}

/// Given the `fault` of encoding all of a bundle's commands. `label` is its encoder's.
#[cold]
pub fn in_bundle(
    device: &Arc<Device>,
    layout: &RenderBundleEncoderDescriptor,
    journal: &Journal<DrawCommand>,
    label: &str,
    fault: Fault,
) -> Fault {
    let attempt = |count| encode_bundle(device, layout, "", journal, count).map(drop);
    blame(
        journal,
        Scene::new(journal, Target::Bundle { label, layout }),
        shortest(journal.commands.len(), fault, attempt),
    )
}

/// Explains the refusal of a pass's first `count` commands, and says where it arose.
fn blame<C: PassCommand>(journal: &Journal<C>, mut scene: Scene, (count, fault): (usize, Fault)) -> Fault {
    scene.steps.truncate(count);
    let fault = explain::pass(&scene, fault);
    let (interface, owner) = (scene.target.interface(), scene.target.name());
    let Some(position) = count.checked_sub(1) else {
        return fault.called_at(journal.begun_at()).within(format!("the descriptor of {owner}"));
    };
    let call = journal.invocation(position);
    let fault = match scene.last().and_then(Step::bundle) {
        Some(_) => fault.member(format!("bundles[{}]", position - journal.call(position).commands.start)),
        None => fault,
    };
    let fault =
        fault.of_method(&format!("{interface}.{}", call.method)).called_at(journal.call(position).site);
    journal.place(fault, position, &call, &owner)
}
