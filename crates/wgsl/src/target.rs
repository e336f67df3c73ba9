//! What lowering has to know of the back end and the driver. A shader means the same for every target.

/// A range of sizes, in scalars.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scalars {
    pub above: u64,
    pub up_to: u64,
}

impl Scalars {
    pub fn include(self, scalars: u64) -> bool {
        self.above < scalars && scalars <= self.up_to
    }
}

/// The compiler that naga's HLSL goes to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hlsl {
    Dxc,
    Fxc,
}

/// The default suits MSL.
#[derive(Clone, Copy, Debug, Default)]
pub struct Target {
    pub hlsl: Option<Hlsl>,
    /// Only a variable can be indexed at run time, so the back end stores a whole value again at each access.
    pub indexes_only_variables: bool,
    /// A `private` or `function` variable of this size loses its initial zeros on the way to the
    /// driver, so the module must write all of it before it reads any.
    pub large_variables: Option<Scalars>,
    /// The driver takes more than twice as long to compile a run of stores that is twice as long.
    pub needs_short_blocks: bool,
    /// The same for an array that is twice as long, even if nothing is stored in it.
    pub needs_short_arrays: bool,
    /// The driver ends an invocation's loops after so many turns in all, which ours must not use up.
    pub counts_loop_turns: bool,
    /// What a loop computes on the way to all of its exits is spoiled, for an invocation that has left, by the further
    /// turns of its neighbours. So the loop must start with an exit, before which nothing is read from memory or stored.
    pub spoils_last_turns: bool,
    /// The driver zeroes workgroup memory as well as the module could.
    pub zeroes_workgroups_in_a_loop: bool,
    /// The `z` of a fragment's position, and its `w`, are the same for all samples of a pixel, though `x` and `y` are not.
    pub has_one_depth_a_pixel: bool,
    pub has_one_divisor_a_pixel: bool,
    /// The device's limits, for the error about a workgroup that is too large for any.
    pub max_workgroup_size: Option<[u32; 3]>,
    /// The least and the most that `@subgroup_size` may ask for.
    pub subgroup_sizes: Option<(u32, u32)>,
}
