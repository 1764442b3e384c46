using AifStream.Forest;

namespace AifStream.Detection.Tests;

public sealed class BatchModelTests
{
    [Fact]
    public void Planted_outliers_are_flagged_in_the_file_that_it_was_fitted_on()
    {
        var records = Streams.Gaussian(1000, 3, (i, row) => row[1] += i is 10 or 500 or 900 ? 15 : 0);

        var verdicts = BatchModel.Fit(new(), records).Run(records);

        Assert.Equal(
            [10, 500, 900], verdicts.Index().Where(record => record.Item.IsAnomaly).Select(record => record.Index));
    }

    [Theory]
    [InlineData(200)]
    [InlineData(2000)]
    public void Its_threshold_holds_on_rows_that_it_never_saw(int trainingRows)
    {
        var records = Streams.Gaussian(20_000, 8);
        var model = BatchModel.Fit(new() { Alerts = new() { Quantile = 0.9 } }, records.Part(0, trainingRows));

        Assert.InRange(model.Run(records.Part(2000, 20_000)).FlaggedShare(), 0.06, 0.14);
    }

    [Theory]
    [InlineData(ModelScope.Partition, false)]
    [InlineData(ModelScope.KeyBaseline, true)]
    public void A_loaded_model_judges_as_the_fitted_one(ModelScope scope, bool byTime)
    {
        var fitted = BatchModel.Fit(BusyStream.Options(scope, byTime), BusyStream.Records);

        Assert.Equal(
            BatchModel.Load(fitted.Save()).Run(BusyStream.Records).Spelled(), fitted.Run(BusyStream.Records).Spelled());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(300)]
    public void Identical_rows_are_scored_and_none_is_flagged(int count)
    {
        var records = Streams.Gaussian(count, 2, (_, row) => Array.Fill(row, 3));

        Assert.All(
            BatchModel.Fit(new(), records).Run(records),
            verdict => Assert.InRange(verdict.Score, 0.01, verdict.Threshold));
    }

    [Fact]
    public void One_row_and_a_model_for_each_key_are_refused_in_words()
    {
        var perKey = new DetectorOptions { Model = new() { Scope = ModelScope.Key } };

        Assert.Contains(
            "at least 2",
            Assert.Throws<TooFewRecordsException>(() => BatchModel.Fit(new(), Streams.Gaussian(1, 2))).Message);
        Assert.Contains(
            "Model:Scope",
            Assert.Throws<SettingsException>(() => BatchModel.Fit(perKey, Streams.Gaussian(9, 2))).Message);
    }
}
