//! Zero values spelled out as literals.

use naga::ShaderStage::Compute;
use naga::{Expression, Literal, Module};
use navigator_gpu_wgsl::spell_out_zeros;

use crate::common;

fn spelled_out(declarations: &str, body: &str) -> Module {
    let mut module = common::specialize(&common::compute(declarations, body), Compute, &[]).unwrap().module;
    spell_out_zeros(&mut module, 256);
    common::validate_and_write(&module).unwrap();
    module
}

#[test]
fn a_private_variable_starts_as_literals_with_or_without_an_initializer() {
    let module = spelled_out(
        "struct Pair { a: array<bool, 2>, b: mat2x2f }
        var<private> bare: Pair;
        var<private> mixed = array(array<u32, 2>(), array(3u, 4u));",
        "let a = bare; let b = mixed;",
    );
    let zeros = [&[Literal::Bool(false); 2][..], &[Literal::F32(0.0); 4]].concat();
    assert_eq!(common::initializer(&module, "bare"), zeros);
    assert_eq!(common::initializer(&module, "mixed"), [0, 0, 3, 4].map(Literal::U32));
}

#[test]
fn only_zeros_of_more_than_256_scalars_stay_null() {
    for (ty, stays_null) in
        [("array<vec4h, 64>", false), ("array<vec4h, 65>", true), ("array<u32, 257>", true)]
    {
        let module = spelled_out("", &format!("var a: {ty}; a = {ty}();"));
        let functions = || {
            let helpers = module.functions.iter().map(|(_, function)| function);
            helpers.chain(module.entry_points.iter().map(|entry| &entry.function))
        };
        let mut locals = functions().flat_map(|function| function.local_variables.iter());
        let mut expressions = functions().flat_map(|function| function.expressions.iter());
        assert_eq!(locals.any(|(_, local)| local.init.is_none()), stays_null, "{ty}");
        assert_eq!(expressions.any(|(_, each)| matches!(each, Expression::ZeroValue(_))), stays_null, "{ty}");
    }
}
