//! One heat of a race: the first finding that the checker confirms wins.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};

use cycterm_proof::language::{Proof, Step};
use cycterm_proof::{Goal, Meter, Verified};

use crate::technique::{Budget, Entrant, Finding, Node, PATIENCE, STEP_WORK, Stop, Task, Technique, Verdict};

/// A technique that was tried in vain.
#[derive(Clone, Debug)]
pub struct Attempt {
    /// Its name.
    pub technique: String,
    /// Why it ended.
    pub stop: Stop,
}

/// A finding that the checker has confirmed, as far as it goes.
pub enum Progress {
    Removal(Vec<Step>, Vec<Goal>),
    Verdict(Verdict),
}

type Message = (usize, Result<Progress, Stop>);

/// The winner's name and finding, or why each entrant ended.
pub fn heat(
    task: &Arc<Task>,
    entrants: Vec<Entrant>,
    is_outermost: bool,
    budget: &Budget,
) -> Result<(String, Progress), Vec<Attempt>> {
    let attempt = |(_, technique): &Entrant| Attempt {
        technique: technique.name_with(&budget.search().options),
        stop: Stop::Time,
    };
    let mut attempts: Vec<_> = entrants.iter().map(attempt).collect();
    let group = budget.group();
    let (sender, receiver) = channel::<Message>();
    for (index, (weight, technique)) in entrants.into_iter().enumerate() {
        let (task, sender) = (Arc::clone(task), sender.clone());
        budget.start(
            Node::new(Some(&group), weight, None),
            move |own| contend(technique, &task, is_outermost, own, own),
            move |result| drop(sender.send((index, result))),
        );
    }
    drop(sender);
    let winner = budget.idle(|| {
        let winner = first_result(&receiver, &mut attempts, budget);
        budget.search().scheduler.cancel(&group);
        winner
    });
    match winner {
        Some((index, progress)) => Ok((attempts.swap_remove(index).technique, progress)),
        None => Err(attempts),
    }
}

fn first_result(receiver: &Receiver<Message>, attempts: &mut [Attempt], budget: &Budget) -> Option<(usize, Progress)> {
    loop {
        match receiver.recv_timeout(PATIENCE) {
            Ok((index, Ok(progress))) => return Some((index, progress)),
            Ok((index, Err(stop))) => {
                if let Stop::Failed(_) = stop {
                    budget.warn(format!("{} {stop}", attempts[index].technique));
                }
                attempts[index].stop = stop;
            }
            Err(RecvTimeoutError::Timeout) if budget.may_wait() => {}
            Err(_) => return None,
        }
    }
}

/// Runs a technique within its `allowance` and checks its finding, so that a fault in it costs only
/// its own place.
pub fn contend(
    technique: &dyn Technique,
    task: &Task,
    is_outermost: bool,
    allowance: &Budget,
    budget: &Budget,
) -> Result<Progress, Stop> {
    let finding = within_vocabulary(contained(|| technique.run(task, allowance))??, budget)?;
    budget.confirming(|budget| contained(|| confirm(finding, &task.goal, is_outermost, budget)))?
}

fn confirm(finding: Finding, goal: &Goal, is_outermost: bool, budget: &Budget) -> Result<Progress, Stop> {
    match finding {
        Finding::Removal(step) => {
            let rest = budget.metered(STEP_WORK, |meter| step.apply(goal, meter))?;
            Ok(Progress::Removal(vec![step], rest))
        }
        Finding::MirroredRemoval(step) => {
            let (mut steps, mut open) = (Vec::new(), vec![goal.clone()]);
            for step in [Step::Mirror, step, Step::Mirror] {
                let Some(goal) = open.pop() else { break };
                open = budget.metered(STEP_WORK, |meter| step.apply(&goal, meter))?;
                steps.push(step);
            }
            Ok(Progress::Removal(steps, open))
        }
        Finding::Verdict(Verdict::Fails(refutation)) => {
            budget.metered(STEP_WORK, |meter| {
                Verified::new(&goal.problem, Proof::NonTermination(refutation.clone()), meter)
            })?;
            Ok(Progress::Verdict(Verdict::Fails(refutation)))
        }
        Finding::Verdict(Verdict::Holds(steps)) => {
            // An inner portfolio has checked each step. How they fit is checked here and not only
            // at the end, so that the other techniques can go on if they do not.
            if is_outermost {
                budget.metered(Meter::LIMIT, |meter| {
                    Verified::new(&goal.problem, Proof::Termination(steps.clone()), meter)
                })?;
            }
            Ok(Progress::Verdict(Verdict::Holds(steps)))
        }
    }
}

/// The finding, if the search may use its proof rules. A technique can use more than it needs.
fn within_vocabulary(finding: Finding, budget: &Budget) -> Result<Finding, Stop> {
    let used = match &finding {
        Finding::Removal(step) | Finding::MirroredRemoval(step) => step.rules_used(),
        Finding::Verdict(Verdict::Holds(steps)) => steps.iter().flat_map(Step::rules_used).collect(),
        Finding::Verdict(Verdict::Fails(refutation)) => refutation.rules_used(),
    };
    if budget.search().options.vocabulary.has_all(&used) { Ok(finding) } else { Err(Stop::Exhausted) }
}

/// Turns a panic into a reason to stop.
pub fn contained<T>(work: impl FnOnce() -> T) -> Result<T, Stop> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Stop::Failed(format!("it panicked: {}", message.unwrap_or("no message")))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::no::ExactLoops;
    use crate::options::Options;
    use crate::race::portfolio::Inner;

    /// A technique that is broken in the way that its function is.
    struct Broken(&'static str, fn() -> Finding);

    impl Technique for Broken {
        fn name(&self) -> String {
            self.0.to_owned()
        }

        fn needs(&self) -> Vec<&'static str> {
            Vec::new()
        }

        fn run(&self, _: &Task, _: &Budget) -> Result<Finding, Stop> {
            Ok(self.1())
        }
    }

    /// A sound technique that starts once this many faults have been reported.
    struct Last(usize);

    impl Technique for Last {
        fn name(&self) -> String {
            "the sound one".to_owned()
        }

        fn needs(&self) -> Vec<&'static str> {
            Vec::new()
        }

        fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
            while budget.search().warnings.lock().len() < self.0 {
                budget.check()?;
            }
            ExactLoops.run(task, budget)
        }
    }

    /// A sound technique whose finding is still being checked when the time is up.
    struct Late;

    impl Technique for Late {
        fn name(&self) -> String {
            "the late one".to_owned()
        }

        fn needs(&self) -> Vec<&'static str> {
            Vec::new()
        }

        fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
            budget.confirming(|overtime| {
                let finding = ExactLoops.run(task, overtime)?;
                while budget.status().is_ok() {
                    std::thread::sleep(PATIENCE);
                }
                std::thread::sleep(4 * PATIENCE);
                overtime.check().map(|()| finding)
            })
        }
    }

    #[test]
    fn a_finding_that_is_being_checked_at_the_time_limit_counts() {
        let task = Arc::new(Task::new("ab -> ba".parse::<cycterm_core::Problem>().unwrap().into(), &Inner));
        let budget = Budget::root(&Options { timeout: std::time::Duration::from_secs(2), ..Options::default() });
        assert_eq!(heat(&task, vec![(1.into(), &Late)], true, &budget).unwrap().0, "the late one");
        assert_eq!(budget.status(), Err(Stop::Time));
    }

    #[test]
    fn a_panic_or_a_false_finding_is_reported_and_the_others_go_on() {
        const NO_LOOP: &str = r#"{"reductions":[],"lemmas":[],"witness":{"string-loop":{"start":[0],"steps":[]}}}"#;
        let faults = [
            (Broken("one", || panic!("on purpose")), "one failed: it panicked: on purpose"),
            (Broken("two", || Finding::Removal(Step::DependencyPairs)), "two failed: the checker rejected"),
            (Broken("three", || Finding::Verdict(Verdict::Holds(Vec::new()))), "three failed: the checker rejected"),
            (
                Broken("four", || serde_json::from_str::<cycterm_proof::language::Refutation>(NO_LOOP).unwrap().into()),
                "four failed: the checker rejected",
            ),
        ];
        let expected = faults.each_ref().map(|(_, warning)| *warning);
        let mut entrants: Vec<Entrant> = vec![(1.into(), Box::leak(Box::new(Last(faults.len()))))];
        entrants.extend(faults.map(|(technique, _)| (1.into(), Box::leak(Box::new(technique)) as _)));

        let (task, budget) = (
            Arc::new(Task::new("ab -> ba".parse::<cycterm_core::Problem>().unwrap().into(), &Inner)),
            Budget::root(&Options::default()),
        );
        let (winner, progress) = heat(&task, entrants, true, &budget).unwrap();
        assert!(winner == "the sound one" && matches!(progress, Progress::Verdict(Verdict::Fails(_))));
        let warnings = budget.search().warnings.lock();
        assert!(expected.iter().all(|start| warnings.iter().any(|warning| warning.starts_with(start))), "{warnings:?}");
    }
}
