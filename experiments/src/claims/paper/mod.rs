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

pub const CLAIMS: [Claim; 25] = [
    jury::CLAIM,
    lemma_1::CLAIM,
    proposition_1::CLAIM,
    remark_1::CLAIM,
    remark_2::CLAIM,
    lemma_8::CLAIM,
    remark_3::CLAIM,
    proposition_2::CLAIM,
    figure_3::CLAIM,
    figure_3_slope::CLAIM,
    proposition_3::CLAIM,
    lemma_2::CLAIM,
    remark_4::CLAIM,
    figure_4::CLAIM,
    remark_5::CLAIM,
    theorem_1::CLAIM,
    remark_6::CLAIM,
    lemma_3::CLAIM,
    lemma_4::CLAIM,
    lemma_5::CLAIM,
    lemma_6::CLAIM,
    lemma_7::CLAIM,
    theorem_2::CLAIM,
    theorem_3::CLAIM,
    corollary_1::CLAIM,
];
