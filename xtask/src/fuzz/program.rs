//! A GL program as text, in the notation of `conformance/player.c`, and shrinking one that fails.

use std::fmt;

use anyhow::Result;

/// Calls in steps. The first step prepares the rest; any other may be left out.
#[derive(Clone)]
pub struct Program {
    pub steps: Vec<Vec<String>>,
}

impl Program {
    /// Reads what `Display` writes: a call on each line, and an empty line after each step.
    pub fn parse(text: &str) -> Self {
        let steps = text.split_terminator("\n\n").map(|step| step.lines().map(String::from).collect());
        Self { steps: steps.collect() }
    }

    /// Leaves out steps until none can go without `fails` turning false.
    pub fn shrink(mut self, mut fails: impl FnMut(&Self) -> Result<bool>) -> Result<Self> {
        let mut run = self.steps.len().div_ceil(4);
        loop {
            let before = self.steps.len();
            let mut end = before;
            while end > 1 {
                let start = end.saturating_sub(run).max(1);
                let mut shorter = self.clone();
                shorter.steps.drain(start..end);
                if fails(&shorter)? {
                    self = shorter;
                }
                end = start;
            }
            if run == 1 && self.steps.len() == before {
                return Ok(self);
            }
            run = run.div_ceil(2);
        }
    }

    /// A step on each line, with long data cut short.
    pub fn summary(&self) -> String {
        let shorten = |call: &String| match (call.find('{'), call.rfind('}')) {
            (Some(open), Some(close)) if close - open > 90 => {
                format!("{} ...{}", &call[..open + 50], &call[close..])
            }
            _ => call.clone(),
        };
        let line = |step: &Vec<String>| step.iter().map(shorten).collect::<Vec<_>>().join("; ");
        self.steps.iter().map(|step| format!("    {}\n", line(step))).collect()
    }
}

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.steps.iter().try_for_each(|step| write!(out, "{}\n\n", step.join("\n")))
    }
}

#[cfg(test)]
mod tests {
    use super::Program;

    #[test]
    fn shrinking_keeps_the_first_step_and_those_that_the_fault_needs() {
        let program = Program { steps: (0..23).map(|step| vec![format!("step{step}()")]).collect() };
        let needs = |text: String| text.contains("step4()") && text.contains("step17()");
        let shrunk = program.shrink(|program| Ok(needs(program.to_string()))).unwrap().to_string();
        assert_eq!(shrunk, "step0()\n\nstep4()\n\nstep17()\n\n");
        assert_eq!(Program::parse(&shrunk).to_string(), shrunk);
    }
}
