//! The estimate of how deeply Mesa nests a module's branches.

use naga::ShaderStage::Compute;
use navigator_gpu_wgsl::branch_depth;

use crate::common;

fn depth(body: &str) -> u32 {
    let declarations = "var<private> n: i32; fn two_deep() { if n > 0 { if n > 1 { n++; } } }";
    let source = common::compute(declarations, body);
    common::with_stack(|| branch_depth(&common::specialize(&source, Compute, &[]).unwrap().module))
}

#[test]
fn branches_count_when_they_nest_and_not_when_they_follow_each_other() {
    assert_eq!(depth("n++;"), 0);
    assert_eq!(depth("if n > 0 {} if n > 1 {} if n > 2 {}"), 1);
    assert_eq!(depth("if n > 0 {} else if n > 1 {} else if n > 2 {}"), 3);
    assert_eq!(depth("_ = n > 0 && (n > 1 || n / 2 > 2);"), 2);
    assert_eq!(depth("_ = n > 0 && (n > 1 || n > 2);"), 0);
}

#[test]
fn a_call_counts_as_its_inlined_body() {
    assert_eq!(depth("two_deep(); two_deep();"), 2);
    assert_eq!(depth("if n > 0 { two_deep(); }"), 3);
}

#[test]
fn what_follows_an_early_return_is_one_level_deeper() {
    assert_eq!(depth(&"if n > 0 { return; }".repeat(5)), 5);
    assert_eq!(depth("if n > 0 { return; } two_deep();"), 3);
}

#[test]
fn a_loop_takes_any_number_of_breaks_and_returns_but_not_of_continues() {
    assert_eq!(depth(&format!("loop {{ {} }}", "if n > 0 { break; } if n > 1 { return; }".repeat(5))), 1);
    assert_eq!(depth(&format!("loop {{ if n > 0 {{ break; }} {} }}", "if n > 1 { continue; }".repeat(5))), 5);
}

#[test]
fn a_loop_that_cannot_repeat_nests_its_breaks() {
    assert_eq!(depth(&format!("loop {{ {} break; }}", "if n > 0 { break; }".repeat(5))), 5);
}

#[test]
fn the_cases_of_a_switch_lie_side_by_side_unless_they_return() {
    assert_eq!(depth("switch n { case 0 { break; } case 1 { n++; } default { two_deep(); } }"), 3);
    assert_eq!(depth("switch n { case 0 { return; } case 1 { return; } default { two_deep(); } }"), 5);
}

#[test]
fn long_chains_and_runs_of_returns_stay_shallow_once_flattened() {
    let chain = |links: usize| format!("if n > 0 {{}} {}", "else if n > 0 {} ".repeat(links - 1));
    assert_eq!([16, 17, 500].map(|links| depth(&chain(links))), [16, 2, 2]);
    assert_eq!([16, 17, 500].map(|returns| depth(&"if n > 0 { return; }".repeat(returns))), [16, 1, 1]);
}

#[test]
fn a_block_adds_no_level() {
    let module = naga::front::wgsl::parse_str("@fragment fn main() { { if true { { if true {} } } } }");
    assert_eq!(branch_depth(&module.unwrap()), 2);
}

#[test]
fn a_module_without_an_entry_point_is_flat() {
    assert_eq!(branch_depth(&naga::Module::default()), 0);
}
