// How much waiting would a second nurse save at a walk-in clinic?
import { openStudy, type Replication } from "variated";

const [ROOMS, CLOSING, DAYS] = [4, 1440, 30];
const STUDENT = 2.045; // The 97.5% point of Student's t with 29 degrees of freedom

const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

// Patients take the first room to come free. Urgent ones go straight to the hospital next door.
async function meanWait(day: Replication): Promise<number> {
  const freeAt = new Float64Array(ROOMS);
  const waits: number[] = [];
  for await (const now of day.input("arrivals")) {
    if (now >= CLOSING) break;
    const [age, medicines] = await day.input("patient").nextRow();
    const review = age >= 65 ? 2 * medicines : 0;
    const visit = (await day.input("paperwork").next()) + (await day.input("treatment").next()) + review;
    if ((await day.input("triage").nextLabel()) !== "urgent") {
      freeAt.sort();
      const start = Math.max(now, freeAt[0]);
      freeAt[0] = start + visit;
      waits.push(start - now);
    }
  }
  return mean(waits);
}

const study = await openStudy("clinic");

// Day r has the same patients in both scenarios, so the difference is the nurse's doing.
const days = [...Array(DAYS).keys()];
const one = await Promise.all(days.map((r) => meanWait(study.replication(r))));
const two = await Promise.all(days.map((r) => meanWait(study.scenario("second_nurse").replication(r))));
const saved = mean(one) - mean(two);
const error = Math.sqrt(mean(days.map((r) => (one[r] - two[r] - saved) ** 2)) / (DAYS - 1));

console.log(`one nurse:  ${mean(one).toFixed(3)} minutes' wait`);
console.log(`two nurses: ${mean(two).toFixed(3)} minutes' wait`);
console.log(`saved:      ${saved.toFixed(3)} +/- ${(STUDENT * error).toFixed(3)} (95%)`);
