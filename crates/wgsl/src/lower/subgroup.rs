//! The subgroup and quad functions, and the subgroup built-in values that naga does not offer everywhere.
//!
//! naga has no `subgroupElect`, and numbers subgroups and their invocations only in workgroups of one dimension.
//! All three are made from a scan that counts the active invocations before this one. The count is an
//! invocation's number, the one that counts none is elected, and it draws its subgroup's number from an atomic.

use naga::{
    AddressSpace, AtomicFunction, BinaryOperator, CollectiveOperation, Expression, GatherMode, Statement,
    SubgroupOperation,
};

use super::{Id, Lowerer};
use crate::diagnostic::Result;
use crate::tree::{Expr, SubgroupFunction as Function};
use crate::types::{Scalar, Type};

impl Lowerer<'_> {
    pub(super) fn subgroup(&mut self, function: Function, call: &Expr, args: &[Id]) -> Result<Id> {
        let mut lane = || match call.args[1].value() {
            Some(lane) => self.word(lane.int() as u32),
            None => self.add(Expression::As { expr: args[1], target: naga::Scalar::U32 }),
        };
        let mode = match function {
            Function::Collective(operation, scan) => {
                return self.collective(operation, scan, args[0], &call.ty);
            }
            Function::Elect => return self.elect(),
            Function::Ballot => {
                let ballot = |result| Statement::SubgroupBallot { result, predicate: Some(args[0]) };
                return Ok(self.produce(Expression::SubgroupBallotResult, ballot));
            }
            Function::Broadcast => GatherMode::Broadcast(lane()),
            Function::BroadcastFirst => GatherMode::BroadcastFirst,
            Function::Shuffle => GatherMode::Shuffle(lane()),
            Function::ShuffleDown => GatherMode::ShuffleDown(lane()),
            Function::ShuffleUp => GatherMode::ShuffleUp(lane()),
            Function::ShuffleXor => GatherMode::ShuffleXor(lane()),
            Function::QuadBroadcast => GatherMode::QuadBroadcast(lane()),
            Function::QuadSwap(direction) => GatherMode::QuadSwap(direction),
        };
        self.gather(mode, args[0], &call.ty)
    }

    fn gather(&mut self, mode: GatherMode, argument: Id, ty: &Type) -> Result<Id> {
        let result = Expression::SubgroupOperationResult { ty: self.ty(ty)? };
        Ok(self.produce(result, |result| Statement::SubgroupGather { mode, argument, result }))
    }

    fn collective(
        &mut self,
        op: SubgroupOperation,
        collective_op: CollectiveOperation,
        argument: Id,
        ty: &Type,
    ) -> Result<Id> {
        if let Some(unsigned) = self.unsigned_twin(op, ty) {
            let bits = self.bitcast(argument, &unsigned)?;
            let combined = self.collective(op, collective_op, bits, &unsigned)?;
            return self.bitcast(combined, ty);
        }
        let result = Expression::SubgroupOperationResult { ty: self.ty(ty)? };
        Ok(self.produce(result, |result| Statement::SubgroupCollectiveOperation {
            op,
            collective_op,
            argument,
            result,
        }))
    }

    /// How many active invocations come before this one. At the start of a compute shader all are active
    /// and dense, so there it is `subgroup_invocation_id`.
    pub(super) fn active_rank(&mut self) -> Result<Id> {
        let one = self.word(1);
        self.collective(SubgroupOperation::Add, CollectiveOperation::ExclusiveScan, one, &Type::U32)
    }

    fn elect(&mut self) -> Result<Id> {
        let rank = self.active_rank()?;
        Ok(self.with_word(BinaryOperator::Equal, rank, 0))
    }

    /// `subgroup_id`, as a ticket that one invocation of each subgroup draws.
    pub(super) fn draw_subgroup_id(&mut self) -> Result<Id> {
        let (atomic, word) = (self.ty(&Type::Atomic(Scalar::U32))?, self.ty(&Type::U32)?);
        let variable = self.add_global("subgroups", AddressSpace::WorkGroup, atomic);
        let counter = self.add(Expression::GlobalVariable(variable));
        let (zero, one) = (self.word(0), self.word(1));
        let is_first = self.elect()?;
        let draw = |this: &mut Self| Ok(this.atomic(AtomicFunction::Add, counter, one, word));
        let ticket = self.value_when((is_first, true), (zero, &Type::U32), draw)?;
        self.gather(GatherMode::BroadcastFirst, ticket, &Type::U32)
    }
}
