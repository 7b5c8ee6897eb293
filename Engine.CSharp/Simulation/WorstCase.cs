using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>
/// The search for the worst plant start and signals for each of some errors, under one gain. Work is cut into fixed
/// chunks, so that the count of threads changes nothing.
/// </summary>
internal sealed class WorstCase(Flow flow, double[] gain, int resolution, double[][] errors, ParallelOptions parallel)
{
    private const int ErrorsInChunk = 256;

    private long swept;

    public Verdict[] Verdicts { get; } = new Verdict[errors.Length];

    /// <summary>Whether a sweep takes, as the final miss, the worst from the horizon on.</summary>
    public bool Onward { get; init; }

    /// <summary>The integration steps that sweeps have taken, over all trajectories.</summary>
    public long Steps => Interlocked.Read(ref swept) * resolution * (Onward ? Batch.Horizons : 1);

    /// <summary>
    /// Tries the scenarios in order on each error, until its strain is above <paramref name="enough"/>.
    /// </summary>
    public void Sweep(IReadOnlyList<Scenario> scenarios, double enough = 1) => Sweep(_ => scenarios, enough);

    /// <summary>The same, with each error's own scenarios.</summary>
    public void Sweep(Func<int, IReadOnlyList<Scenario>> scenariosOf, double enough)
    {
        var open = Enumerable.Range(0, errors.Length).Where(i => Verdicts[i].Strain <= enough).ToArray();
        InChunks(open, ErrorsInChunk, (batch, chunk) =>
        {
            var (trials, owners, outcomes) = (new Trial[Sheet.Lanes], new int[Sheet.Lanes], new Outcome[Sheet.Lanes]);
            var (lists, count) = (Array.ConvertAll(chunk, i => scenariosOf(i)), 0);
            var turns = Math.Min(lists.Max(list => list.Count), flow.HasScenarios ? int.MaxValue : 1);
            for (var turn = 0; turn < turns; turn++)
            {
                for (var k = 0; k < chunk.Length; k++)
                {
                    if (Verdicts[chunk[k]].Strain <= enough && turn < lists[k].Count)
                    {
                        (trials[count], owners[count]) = (new(errors[chunk[k]], lists[k][turn]), chunk[k]);
                        if (++count == Sheet.Lanes)
                        {
                            Flush();
                        }
                    }
                }
            }

            if (count > 0)
            {
                Flush();
            }

            void Flush()
            {
                parallel.CancellationToken.ThrowIfCancellationRequested();
                batch.Run(gain, resolution, trials.AsSpan(0, count));
                for (var lane = 0; lane < count; lane++)
                {
                    outcomes[lane] = batch[lane];
                }

                if (Onward)
                {
                    batch.RunOn(resolution, outcomes);
                }

                for (var lane = 0; lane < count; lane++)
                {
                    Verdicts[owners[lane]].Note(trials[lane].Scenario, outcomes[lane]);
                }

                Interlocked.Add(ref swept, count);
                count = 0;
            }
        });
    }

    /// <summary>
    /// Climbs from the worst scenario of the errors that are still good, the most marginal first, and tries each
    /// summit on the others. It stops when no error is left within reach of the rises that it has lately seen.
    /// </summary>
    public void Climb(ScenarioSpace space)
    {
        if (!flow.HasScenarios)
        {
            return;
        }

        foreach (var goal in Enum.GetValues<Goal>())
        {
            var summits = new Scenario?[errors.Length];
            var (size, reach) = (2 * Sheet.Lanes, double.PositiveInfinity);
            for (var round = 0; round < 10; round++, size *= 2)
            {
                var open = Enumerable.Range(0, errors.Length)
                    .Where(i => Verdicts[i].IsGood && Verdicts[i][goal] is var (miss, scenario)
                        && scenario != summits[i] && miss + reach > 1)
                    .OrderByDescending(i => Verdicts[i][goal].Miss).ToArray();

                // The first wave takes errors of every kind, to learn how far a climb can rise.
                int[] wave = round == 0 ? Points.Spread(open, size) : [.. open.Take(size)];
                var before = Array.ConvertAll(wave, i => Verdicts[i][goal].Miss);
                Climb(space, goal, wave);
                Array.ForEach(wave, i => summits[i] = Verdicts[i][goal].Scenario);
                if (wave.Length == 0)
                {
                    break;
                }

                var risen = wave.Select((i, k) => (Error: i, Rise: Verdicts[i][goal].Miss - before[k]))
                    .Where(r => r.Rise > 0.002).OrderByDescending(r => r.Rise).ToArray();
                reach = Math.Max(
                    round == 0 ? 0.02 : reach / 2, 1.5 * risen.Select(r => Math.Min(1, r.Rise)).FirstOrDefault());
                Sweep([.. risen.Where(r => round == 0 || !Verdicts[r.Error].IsGood).Take(16)
                    .Select(r => summits[r.Error]!)]);
            }
        }
    }

    /// <summary>Climbs once from the worst scenario of each of the chosen errors.</summary>
    public void Climb(ScenarioSpace space, Goal goal, int[] chosen) =>
        InChunks(flow.HasScenarios ? chosen : [], Sheet.Lanes, (batch, chunk) =>
        {
            var found = new Ascent(flow, space, gain, resolution, goal)
                .Climb(batch, [.. chunk.Select(i => new Trial(errors[i], Verdicts[i][goal].Scenario!))]);
            foreach (var (i, (scenario, outcome)) in chunk.Zip(found))
            {
                Verdicts[i].Note(scenario, outcome);
            }
        });

    /// <summary>
    /// The scenarios that are the worst for some error, those that decide the most marginal errors first.
    /// </summary>
    public Scenario[] Decisive() =>
    [
        .. Verdicts
            .GroupBy(v => v.Strain > v.Final.Miss ? v.Peak.Scenario! : v.Final.Scenario!)
            .OrderByDescending(group => group.Sum(v => Math.Pow(Math.Min(v.Strain, 1 / v.Strain), 4)))
            .Select(group => group.Key),
    ];

    private void InChunks(int[] indices, int size, Action<Batch, int[]> work)
    {
        int[][] chunks = [.. indices.Chunk(size)];
        InParallel.Map(chunks, parallel, chunk => flow.WithBatch(batch =>
        {
            work(batch, chunk);
            return chunk;
        }));
    }
}
