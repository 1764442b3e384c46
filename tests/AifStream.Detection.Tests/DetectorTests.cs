using AifStream.Forest;

namespace AifStream.Detection.Tests;

public sealed class DetectorTests
{
    public static MatrixTheoryData<ModelScope, bool> Scopes => new(Enum.GetValues<ModelScope>(), [false, true]);

    [Theory]
    [MemberData(nameof(Scopes))]
    public void Batch_size_and_kernel_change_no_verdict(ModelScope scope, bool byTime)
    {
        var options = BusyStream.Options(scope, byTime);
        var whole = options.Run(BusyStream.Records);
        Assert.Contains(whole, verdict => verdict.Alert is not null);
        Assert.Contains(whole, verdict => verdict.Suppressed == Suppression.Cooldown);

        int[] sizes = [1, 7, 100, 1000];
        foreach (var (size, kernel) in sizes.Zip(KernelChoice.Supported.Concat(KernelChoice.Supported)))
        {
            var detector = new Detector(
                options with { Forest = options.Forest with { Kernel = kernel } }, BusyStream.Records.Schema);
            var starts = Enumerable.Range(0, BusyStream.Length).Where(start => start % size == 0);

            Assert.Equal(
                whole.Spelled(),
                starts.SelectMany(start => detector.Run(BusyStream.Records.Part(start, start + size))).Spelled());
        }
    }

    [Fact]
    public void Threads_change_no_verdict()
    {
        var records = Streams.Gaussian(12_000, 3);
        var options = Streams.Quick with { Window = new() };

        Assert.Equal(options.Run(records).Spelled(), options.Run(records, new() { Threads = 4 }).Spelled());
    }

    [Theory]
    [InlineData(double.NaN, "'f1' has no value")]
    [InlineData(double.PositiveInfinity, "'f1' is infinite")]
    public void A_bad_record_is_rejected_and_leaves_no_trace(double value, string reason)
    {
        var clean = Streams.Gaussian(1500, 2);
        var dirty = clean.Part(0, 100);
        dirty.Add([0, value]);
        var detector = new Detector(Streams.Quick, clean.Schema);

        var rejected = detector.Run(dirty)[^1];

        Assert.Equal((VerdictStatus.Rejected, reason), (rejected.Status, rejected.Reason));
        Assert.Equal(Streams.Quick.Run(clean)[100..].Spelled(), detector.Run(clean.Part(100, 1500)).Spelled());
    }

    [Theory]
    [InlineData(ModelScope.Partition)]
    [InlineData(ModelScope.KeyBaseline)]
    [InlineData(ModelScope.Key)]
    public void Huge_values_spoil_neither_the_first_model_nor_later_ones(ModelScope scope)
    {
        var records = Streams.Gaussian(
            14_000, 2, (i, row) => row[0] = i is 0 or 20 or 1500 ? 1e300 : i is 1400 or 13_900 ? 10 : row[0]);

        var verdicts = new DetectorOptions { Model = new() { Scope = scope } }.Run(records);

        Assert.Equal((1, 2), (verdicts[1400].Model, verdicts[13_900].Model));
        Assert.All([verdicts[1400], verdicts[1500], verdicts[13_900]], verdict => Assert.NotNull(verdict.Alert));
        Assert.InRange(verdicts.FlaggedShare(), 0, 0.01);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(20)]
    public void A_tiny_warm_up_gives_finite_scores_and_thresholds(int warmUp)
    {
        var options = new DetectorOptions { Window = new() { WarmUp = warmUp, RetrainEvery = 1, Reservoir = warmUp } };

        Assert.All(options.Run(Streams.Gaussian(60, 2))[warmUp..], verdict =>
        {
            Assert.InRange(verdict.Score, 0.01, 1);
            Assert.InRange(verdict.Threshold, 0.01, 1);
        });
    }

    [Fact]
    public void Steady_records_allocate_nothing()
    {
        var options = new DetectorOptions
        {
            Window = new() { RetrainEvery = 0, Reservoir = 64 },
            Model = new() { Scope = ModelScope.KeyBaseline },
            Alerts = new() { Quantile = 1 - 1e-9, Smoothing = RecordSpan.FromRecords(5) },
        };
        var records =
            Streams.Gaussian(5000, 4, (_, row) => Array.ConvertAll(row, Math.Tanh).CopyTo(row, 0), i => $"k{i % 10}");
        var detector = new Detector(options, records.Schema);
        var verdicts = detector.Run(records);
        detector.Process(records, verdicts);

        var before = GC.GetAllocatedBytesForCurrentThread();
        detector.Process(records, verdicts);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void Every_bad_setting_is_reported_at_once()
    {
        var options = new DetectorOptions
        {
            Features = new() { Derived = [new() { Name = "f0", Kind = DerivedKind.Mean, Of = "f9" }] },
            Window = new() { WarmUp = 0 },
            Model = new() { MaxKeys = 0 },
            Alerts = new() { Quantile = 1, Limits = new Dictionary<string, AlertLimit> { ["nope"] = new() } },
        };

        var refusal = Assert.Throws<SettingsException>(() => new Detector(options, new RecordSchema(["f0"])));

        Assert.Equal(
            [
                "Features:Derived:0:Records", "Features:Derived:0:Name", "Features:Derived:0:Of",
                "Window:WarmUp", "Model:MaxKeys", "Alerts:Quantile", "Alerts:Limits:nope",
            ],
            refusal.Errors.Select(error => error.Key));
    }
}
