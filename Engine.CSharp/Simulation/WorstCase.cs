namespace Obsynth.Simulation;

/// <summary>The worst that has been found for one initial error, for each goal. A miss of 1 is the edge of the set.</summary>
internal struct Verdict
{
    /// <summary>The error itself, against the bound.</summary>
    public double Initial { get; private set; }

    /// <summary>The largest error on the way, against the bound.</summary>
    public (double Miss, Scenario? Scenario) Peak { get; private set; }

    /// <summary>The error at the horizon, against the target.</summary>
    public (double Miss, Scenario? Scenario) Final { get; private set; }

    public readonly double Miss => Math.Max(Peak.Miss, Final.Miss);

    public readonly bool IsGood => Miss <= 1;

    /// <summary>The scenario with the largest miss.</summary>
    public readonly Scenario Scenario => (Peak.Miss > Final.Miss ? Peak : Final).Scenario!;

    /// <summary>
    /// Like the miss, it is at most 1 exactly for a good error. But a peak counts by how much of the room left in the
    /// bound it uses, so that an error is not marginal merely because it starts near the edge.
    /// </summary>
    public readonly double Strain => Math.Max(Final.Miss, (Peak.Miss - Initial) / Math.Max(1e-9, 1 - Initial));

    public readonly (double Miss, Scenario? Scenario) this[Goal goal] => goal == Goal.Target ? Final : Peak;

    public void Note(Scenario scenario, Outcome outcome)
    {
        Initial = outcome.Initial;
        Peak = Peak.Scenario is null || outcome[Goal.Bound] > Peak.Miss ? (outcome[Goal.Bound], scenario) : Peak;
        Final = Final.Scenario is null || outcome[Goal.Target] > Final.Miss ? (outcome[Goal.Target], scenario) : Final;
    }
}

/// <summary>
/// The search for the worst plant start and signals for each of some errors, under one gain. Work is cut into fixed
/// chunks, so that the count of threads changes nothing.
/// </summary>
internal sealed class WorstCase(Flow flow, double[] gain, int resolution, double[][] errors, ParallelOptions parallel)
{
    private const int ErrorsInChunk = 256;

    public Verdict[] Verdicts { get; } = new Verdict[errors.Length];

    /// <summary>Tries the scenarios in order on each error, until its strain is above <paramref name="enough"/>.</summary>
    public void Sweep(IReadOnlyList<Scenario> scenarios, double enough = 1)
    {
        var open = Enumerable.Range(0, errors.Length).Where(i => Verdicts[i].Strain <= enough).ToArray();
        InChunks(open, ErrorsInChunk, (batch, chunk) =>
        {
            var (trials, owners, count) = (new Trial[Sheet.Lanes], new int[Sheet.Lanes], 0);
            foreach (var scenario in flow.HasScenarios ? scenarios : scenarios.Take(1))
            {
                foreach (var i in chunk)
                {
                    if (Verdicts[i].Strain <= enough)
                    {
                        (trials[count], owners[count]) = (new(errors[i], scenario), i);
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
                    Verdicts[owners[lane]].Note(trials[lane].Scenario, batch[lane]);
                }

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
            var ascent = new Ascent(flow, space, gain, resolution, goal);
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
                InChunks(wave, Sheet.Lanes, (batch, chunk) =>
                {
                    var found = ascent.Climb(batch, [.. chunk.Select(i => new Trial(errors[i], Verdicts[i][goal].Scenario!))]);
                    foreach (var (i, (scenario, outcome)) in chunk.Zip(found))
                    {
                        Verdicts[i].Note(summits[i] = scenario, outcome);
                    }
                });
                if (wave.Length == 0)
                {
                    break;
                }

                var risen = wave.Select((i, k) => (Error: i, Rise: Verdicts[i][goal].Miss - before[k]))
                    .Where(r => r.Rise > 0.002).OrderByDescending(r => r.Rise).ToArray();
                reach = Math.Max(round == 0 ? 0.02 : reach / 2, 1.5 * risen.Select(r => Math.Min(1, r.Rise)).FirstOrDefault());
                Sweep([.. risen.Where(r => round == 0 || !Verdicts[r.Error].IsGood).Take(16).Select(r => summits[r.Error]!)]);
            }
        }
    }

    /// <summary>The scenarios that are the worst for some error, those that decide the most marginal errors first.</summary>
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
        Workers.Map(chunks, parallel, chunk => flow.WithBatch(batch =>
        {
            work(batch, chunk);
            return chunk;
        }));
    }
}
