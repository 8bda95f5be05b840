//! The paper's statements, each in the file of its name.

mod corollary_1;
mod figure_3;
mod figure_3_slope;
mod figure_4;
mod jury;
mod lemma_1;
mod lemma_2;
mod lemma_3;
mod lemma_4;
mod lemma_5;
mod lemma_6;
mod lemma_7;
mod lemma_8;
mod proposition_1;
mod proposition_2;
mod proposition_3;
mod remark_1;
mod remark_2;
mod remark_3;
mod remark_4;
mod remark_5;
mod remark_6;
mod theorem_1;
mod theorem_2;
mod theorem_3;

use super::Claim;

pub fn claims() -> Vec<Claim> {
    vec![
        jury::claim(),
        lemma_1::claim(),
        proposition_1::claim(),
        remark_1::claim(),
        remark_2::claim(),
        lemma_8::claim(),
        remark_3::claim(),
        proposition_2::claim(),
        figure_3::claim(),
        figure_3_slope::claim(),
        proposition_3::claim(),
        lemma_2::claim(),
        remark_4::claim(),
        figure_4::claim(),
        remark_5::claim(),
        theorem_1::claim(),
        remark_6::claim(),
        lemma_3::claim(),
        lemma_4::claim(),
        lemma_5::claim(),
        lemma_6::claim(),
        lemma_7::claim(),
        theorem_2::claim(),
        theorem_3::claim(),
        corollary_1::claim(),
    ]
}
