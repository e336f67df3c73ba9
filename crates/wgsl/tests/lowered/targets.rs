//! What is lowered differently for a back end or a driver: tables, large variables and loops that must stay.

use naga::back::{hlsl, msl};
use naga::{AddressSpace, ArraySize, Expression, Function, Module, ShaderStage, TypeInner};
use navigator_gpu_wgsl::{Scalars, Target, indexed_scalars, limit_unrolling, loop_depth};

use crate::common;

const ANY: Target = Target {
    spoils_last_turns: false,
    hlsl: None,
    max_workgroup_size: None,
    subgroup_sizes: None,
    has_one_depth_a_pixel: false,
    has_one_divisor_a_pixel: false,
    counts_loop_turns: false,
    indexes_only_variables: false,
    large_variables: None,
    needs_short_blocks: false,
    needs_short_arrays: false,
    zeroes_workgroups_in_a_loop: false,
};
const SPIR_V: Target = Target { indexes_only_variables: true, ..ANY };
const SOFTWARE: Target = Target { large_variables: Some(Scalars { above: 512, up_to: u64::MAX }), ..SPIR_V };
const LAVAPIPE: Target = Target {
    needs_short_blocks: true,
    needs_short_arrays: true,
    zeroes_workgroups_in_a_loop: true,
    ..SOFTWARE
};

const TABLES: &str = "
    const FLAT = array(7654321, 1, 2, 3, 4, 5, 6, 7, 8, 9);
    const NESTED = array(FLAT, array(0, 0, 0, 0, 0, 0, 0, 0, 0, 1));
    var<private> n: i32;
    fn at(table: array<i32, 10>) -> i32 { return table[n]; }
    fn forward(table: array<i32, 10>) -> i32 { return at(table); }";

fn lower(target: Target, declarations: &str, body: &str) -> Module {
    let shader = common::shader(&common::compute(declarations, body)).with_target(target);
    let module = shader.specialize(ShaderStage::Compute, None, &[]).unwrap().module;
    common::validate_and_write(&module).unwrap();
    module
}

fn functions(module: &Module) -> impl Iterator<Item = &Function> {
    let entry_points = module.entry_points.iter().map(|entry| &entry.function);
    module.functions.iter().map(|(_, function)| function).chain(entry_points)
}

/// How many expressions have an array as their value, and not a pointer to one.
fn array_values(module: &Module) -> usize {
    let info = common::validate(module).unwrap();
    let infos = module.functions.iter().map(|(handle, _)| &info[handle]).chain([info.get_entry_point(0)]);
    let count = |(function, info): (&Function, &naga::valid::FunctionInfo)| {
        let types = function.expressions.iter().map(|(handle, _)| info[handle].ty.inner_with(&module.types));
        types.filter(|ty| matches!(ty, TypeInner::Array { .. })).count()
    };
    functions(module).zip(infos).map(count).sum()
}

#[test]
fn msl_and_hlsl_spell_a_table_once() {
    let module = lower(ANY, TABLES, &"n = FLAT[n] + at(FLAT);".repeat(5));
    let info = common::validate(&module).unwrap();
    let (metal, _) = msl::write_string(&module, &info, &Default::default(), &Default::default()).unwrap();
    let (mut direct3d, options, pipeline) = (String::new(), Default::default(), Default::default());
    hlsl::Writer::new(&mut direct3d, &options, &pipeline).write(&module, &info, None).unwrap();
    assert_eq!([metal, direct3d].map(|text| text.matches("7654321").count()), [1, 1]);
}

#[test]
fn msl_and_hlsl_stay_within_the_brackets_that_their_compilers_take() {
    let lets: String = (0..300).map(|at| format!("let a{} = FLAT[a{at} * 3 + 1];", at + 1)).collect();
    let module = lower(ANY, TABLES, &format!("let a0 = n; {lets} n = a300;"));
    let info = common::validate(&module).unwrap();
    let (metal, _) = msl::write_string(&module, &info, &Default::default(), &Default::default()).unwrap();
    let (mut direct3d, options, pipeline) = (String::new(), Default::default(), Default::default());
    hlsl::Writer::new(&mut direct3d, &options, &pipeline).write(&module, &info, None).unwrap();
    for text in [metal, direct3d] {
        let depths = text.chars().scan(0, |depth, letter| {
            *depth += i32::from("([{".contains(letter)) - i32::from(")]}".contains(letter));
            Some(*depth)
        });
        assert!(depths.max().unwrap() < 128);
    }
}

#[test]
fn for_spir_v_a_constant_table_is_one_variable_that_is_never_copied() {
    for body in [
        "n = FLAT[n] + FLAT[n + 1];",
        "n = NESTED[n][n];",
        "let table = NESTED; let row = table[n]; n = row[n];",
        "n = forward(FLAT) + at(FLAT);",
    ] {
        let module = lower(SPIR_V, TABLES, body);
        assert_eq!((module.global_variables.len(), array_values(&module)), (2, 0), "{body}");
    }
}

#[test]
fn for_spir_v_an_array_is_copied_only_where_it_could_change() {
    let declarations = format!(
        "{TABLES} var<private> held: array<i32, 10>; @group(0) @binding(0) var<storage> fixed: array<i32, 10>;
        fn clear() -> i32 {{ held[0] = 0; return 0; }}
        fn at_and(table: array<i32, 10>, more: i32) -> i32 {{ return table[n] + more; }}"
    );
    let copies = |body| array_values(&lower(SPIR_V, &declarations, body));
    assert_eq!(copies("var local: array<i32, 10>; n = at(local) + forward(held) + at(fixed);"), 0);
    assert_eq!(copies("let table = fixed; n = table[n];"), 0);
    assert_eq!(copies("let table = held; n = table[n] + table[n + 1] + at(table);"), 1);
    assert_eq!(copies("n = at_and(held, clear());"), 1);
}

const LARGE: &str = "
    struct Holder { id: u32, cells: array<array<u32, 3000>, 2> }
    var<private> held: Holder;
    var<private> n: u32;";
const COPIES: &str = "
    for (var i = 0u; i < n; i++) { var row: array<u32, 3000>; row[n] = 1; held.cells[i] = row; }
    let before = held;
    held = Holder();
    var after = Holder(n, before.cells);";

#[test]
fn for_software_a_large_array_is_never_one_value_and_its_loops_need_no_counter() {
    for target in [SOFTWARE, LAVAPIPE] {
        let module = lower(target, LARGE, COPIES);
        assert_eq!(array_values(&module), 0);
        let mut locals = functions(&module).flat_map(|function| function.local_variables.iter());
        assert!(locals.all(|(_, local)| local.name.as_deref() != Some("turns")));
        assert!(module.global_variables.iter().all(|(_, global)| global.init.is_none()));
    }
}

#[test]
fn for_lavapipe_a_long_array_is_kept_in_banks() {
    let module = lower(LAVAPIPE, "var<private> a: array<vec2u, 600>; var<private> n: u32;", "a[n].x = 1;");
    let (_, variable) =
        module.global_variables.iter().find(|(_, it)| it.name.as_deref() == Some("a")).unwrap();
    let TypeInner::Struct { members, .. } = &module.types[variable.ty].inner else {
        panic!("it has no banks")
    };
    let length = |member: &naga::StructMember| match module.types[member.ty].inner {
        TypeInner::Array { size: ArraySize::Constant(length), .. } => length.get(),
        _ => 0,
    };
    assert_eq!(members.iter().map(length).collect::<Vec<_>>(), [256, 256, 88]);
}

#[test]
fn a_module_zeroes_large_workgroup_memory_unless_the_driver_does_it_as_well() {
    let zeroes = |target, length| {
        let source = common::compute(&format!("var<workgroup> a: array<atomic<u32>, {length}>;"), "_ = &a;");
        let shader = common::shader(&source).with_target(target);
        let module = shader.specialize(ShaderStage::Compute, None, &[]).unwrap().module;
        common::validate_and_write(&module).unwrap();
        assert!(module.global_variables.iter().all(|(_, global)| global.space == AddressSpace::WorkGroup));
        (shader.zeroes_workgroup_memory(&module), loop_depth(&module))
    };
    assert_eq!(
        [zeroes(ANY, 256), zeroes(ANY, 257), zeroes(LAVAPIPE, 257)],
        [(false, 0), (true, 1), (false, 0)]
    );
}

/// How many loops of `body` are changed so that unrolling adds at most `room` levels.
fn kept_rolled(room: u32, body: &str) -> usize {
    let declarations =
        "var<private> n: u32; fn search() { for (var i = 0u; i < 32; i++) { if n == i { break; } } }";
    let mut module = lower(LAVAPIPE, declarations, body);
    let variables = |module: &Module| {
        let expressions = functions(module).flat_map(|function| function.expressions.iter());
        expressions.filter(|(_, expression)| matches!(expression, Expression::LocalVariable(_))).count()
    };
    let before = variables(&module);
    limit_unrolling(&mut module, room);
    common::validate_and_write(&module).unwrap();
    variables(&module) - before
}

#[test]
fn a_loop_is_kept_rolled_only_if_its_turns_would_nest_too_deeply() {
    assert_eq!([34, 33].map(|room| kept_rolled(room, "search();")), [0, 1]);
    let short = "for (var i = 8; i > 0; i -= 2) { switch n { case 1 { return; } default { break; } } }";
    assert_eq!([6, 5].map(|room| kept_rolled(room, short)), [0, 1]);
    let plain = "for (var i = 0; i < 32; i++) { n++; }";
    assert_eq!(kept_rolled(0, plain), 0);
}

#[test]
fn the_inner_loop_is_the_one_that_may_be_unrolled() {
    let body = "for (var i = 0u; i < n; i++) { search(); }";
    assert_eq!([67, 66, 0].map(|room| kept_rolled(room, body)), [0, 1, 2]);
}

#[test]
fn loops_nest_through_calls_unless_they_plainly_cannot_repeat() {
    let depth =
        |body| loop_depth(&lower(ANY, "var<private> n: u32; fn spin() { while n > 0 { n--; } }", body));
    assert_eq!(depth("spin(); while n < 9 { if n > 1 { spin(); } n++; }"), 2);
    assert_eq!(depth("loop { for (var i = 0; i < 1; i++) { spin(); } break; }"), 1);
    assert_eq!(depth("for (var i = 0; i < 1; i++) { if n > 1 { break; } spin(); }"), 2);
}

#[test]
fn a_switch_with_a_break_gets_a_loop_that_can_repeat_if_its_returns_would_nest_too_deeply() {
    let switch =
        |first| format!("switch n {{ default {{ {first} if n > 1 {{ return; }} if n > 2 {{ return; }} }} }}");
    assert_eq!([2, 1].map(|room| kept_rolled(room, &switch("if n > 0 { break; }"))), [0, 1]);
    assert_eq!(kept_rolled(0, &switch("")), 0);
}

#[test]
fn memory_counts_as_indexed_once_for_each_call_that_indexes_it() {
    let declarations = "var<private> n: u32; var<private> shared_by_all: array<vec2u, 50>;
        fn put(p: ptr<function, array<u32, 7>>) { p[n] = shared_by_all[n].x; }
        fn own() { var a: array<u32, 7>; put(&a); }";
    let scalars = |body| indexed_scalars(&lower(SPIR_V, declarations, body));
    assert_eq!(scalars("var a: array<u32, 9>; a[3] = shared_by_all[1].x;"), 0);
    assert_eq!(scalars("own(); own();"), 114);
}
