using System.Collections;
using System.Text;
using AifStream.Detection;
using AifStream.Forest;
using AifStream.Worker.Settings;

namespace AifStream.Worker.Tests.Settings;

public sealed class SettingsSourcesTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("aifstream-settings-");
    private readonly StringWriter _warnings = new();

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        _warnings.Dispose();
    }

    [Fact]
    public void Each_layer_wins_over_those_before_it()
    {
        var forest = Load(new()
        {
            AppSettings = FileOf("""{"Forest": {"Trees": 11, "SampleSize": 11, "Seed": 11, "ExtensionLevel": 11}}"""),
            Files = [FileOf("""{"forest": {"trees": 22, "SampleSize": 22}, "Forest:Seed": 22} // a comment""")],
            Variables = new Hashtable { ["FOREST__TREES"] = "33", ["Forest__SampleSize"] = "33" },
            Assignments = ["Forest:Trees=44"],
        }).Detector.Forest;

        Assert.Equal(new ForestOptions { Trees = 44, SampleSize = 33, Seed = 22, ExtensionLevel = 11 }, forest);
    }

    [Theory]
    [InlineData("Input:Features=x, y")]
    [InlineData("""Input:Features=["x","y"]""")]
    [InlineData("""Input={"Features":"x,y"}""")]
    [InlineData("Input:Features:1=y", "Input:Features:0=x")]
    [InlineData("Input:Features=p,q,r", "Input:Features=x,y")]
    public void A_later_list_replaces_an_earlier_one_whole(params string[] assignments)
    {
        var file = FileOf("""{"Input": {"Features": ["a", "b", "c"]}}""");

        Assert.Equal(["x", "y"], Load(new() { Files = [file], Assignments = assignments }).Input.Features);
    }

    [Fact]
    public void Null_or_an_empty_value_takes_a_setting_back()
    {
        var settings = Load(new()
        {
            Files =
            [
                FileOf("""{"Input": {"Ignore": ["a"], "Key": "k"}, "Forest": {"Trees": 5, "ExtensionLevel": 1}}"""),
                FileOf("""{"Forest": {"Trees": null}}"""),
            ],
            Assignments = ["Input:Ignore=", "Input:Key=", "Forest:ExtensionLevel="],
        });

        Assert.Equal(new ForestOptions(), settings.Detector.Forest);
        Assert.Empty(settings.Input.Ignore);
        Assert.Null(settings.Input.Key);
    }

    [Fact]
    public void Feature_names_keep_their_dots_colons_and_case_and_merge_by_name()
    {
        var features = Load(new()
        {
            Files = [FileOf("""{"Sensitivity": {"Features": {"a.b": 2, "ns:x": 3, "t": 4, "T": 5, "Flow": 1}}}""")],
            Variables = new Hashtable { ["SENSITIVITY__FEATURES__FLOW"] = "6" },
            Assignments = ["Sensitivity:Features:ns:x=7"],
        }).Detector.Sensitivity.Features;

        Assert.Equal(
            new Dictionary<string, double> { ["a.b"] = 2, ["ns:x"] = 7, ["t"] = 4, ["T"] = 5, ["Flow"] = 6 }, features);
    }

    [Fact]
    public void A_variable_may_spell_a_client_property_without_dots()
    {
        var client = Load(new()
        {
            Files = [FileOf("""{"Kafka": {"Client": {"client.id": "from-file", "linger.ms": 7}}}""")],
            Variables = new Hashtable { ["KAFKA__CLIENT__CLIENT_ID"] = "pod-1", ["Kafka__Client__log_level"] = "3" },
        }).Kafka.Client;

        Assert.Equal(
            new Dictionary<string, string> { ["client.id"] = "pod-1", ["linger.ms"] = "7", ["log_level"] = "3" },
            client);
    }

    [Fact]
    public void Other_programs_variables_and_sections_are_left_alone()
    {
        var settings = Load(new()
        {
            Files = [FileOf("""{"$schema": "x", "AllowedHosts": "*"}""")],
            Variables = new Hashtable
            {
                ["KAFKA_PORT"] = "tcp://kafka:9092",
                ["KAFKA_PORT_9092_TCP_ADDR"] = "kafka",
                ["WINDOW"] = "0",
                ["ConnectionStrings__Main"] = "x",
                ["Forrest__Trees"] = "5",
            },
        });

        Assert.Equal(100, settings.Detector.Forest.Trees);
        Assert.Collection(
            _warnings.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries),
            line => Assert.Contains("'AllowedHosts' is not a section", line),
            line => Assert.Contains("Did you mean Forest__Trees?", line));
    }

    [Theory]
    [InlineData("Forest:Tress=5", "Forest:Tress: is not a setting. Did you mean Forest:Trees?")]
    [InlineData("Forrest:Trees=5", "Forrest:Trees: is not a setting. Did you mean Forest:Trees?")]
    [InlineData("Forest:Quantile=0.9", "Did you mean Alerts:Quantile?")]
    [InlineData("Kafka:Bootstrap=x", "Did you mean Kafka:BootstrapServers?")]
    [InlineData("Http:Zzzzzzzz=1", "Known here: Urls, Page")]
    [InlineData("Forest:Trees:More=1", "Forest:Trees takes one value.")]
    [InlineData("Forest=5", "Forest: is a section.")]
    [InlineData("Forest:Trees=1.5", "Forest:Trees: must be a whole number")]
    [InlineData("Forest:Trees=99999999999", "Forest:Trees: must be a whole number")]
    [InlineData("Forest:Scaling=1", "must be one of Robust, Standard, None, but is '1'.")]
    [InlineData("Alerts:Quantile=0,99", "must be a finite number")]
    [InlineData("Alerts:Quantile=NaN", "must be a finite number")]
    [InlineData("Window:Duration=30", "must be a duration")]
    [InlineData("Http:Page=yes", "must be true or false")]
    [InlineData("Http:Urls=http://example:80", "Http:Urls: must be http://")]
    [InlineData("Input:Features:1=b", "Input:Features:0: has no value.")]
    [InlineData("Input:Features=[a]", "Input:Features: is not valid JSON")]
    [InlineData("Forest:Trees", "--set: 'Forest:Trees' is not of the form")]
    public void A_bad_setting_is_named_with_what_would_be_right(string assignment, string message) =>
        Assert.Contains(message, Assert.Single(Errors(new() { Assignments = [assignment] })).ToString());

    [Fact]
    public void Every_error_is_reported_at_once()
    {
        var errors = Errors(new()
        {
            Files =
                [FileOf("""{"Windows": {}, "Forest": {"Seed": [1]}, "Http": {"Page": true, "Page": false}}"""), "none"],
            Variables = new Hashtable { ["Kafka__Group"] = "g" },
            Assignments = ["Forest:Trees=0", "Processing:Threads=many"],
        });

        Assert.Equal(
            ["--config", "Forest:Seed", "Forest:Trees", "Http:Page", "Kafka:Group", "Processing:Threads", "Windows"],
            errors.Select(error => error.Key).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void No_error_repeats_a_secret()
    {
        var errors = Errors(new()
        {
            Files = [FileOf("""{"Kafka": {"Client": {"sasl.password": trustno1}}}""")],
            Assignments =
            [
                "Kafka:Client:sasl.password trustno1",
                "Kafka:Client=sasl.password=trustno1",
                "Kafka:Client={sasl.password:trustno1}",
                "Kafka:Clint:sasl.password=trustno1",
                "Kafka:Client:sasl.pasword=trustno1",
            ],
        });

        Assert.Equal(6, errors.Count);
        Assert.All(errors, error => Assert.DoesNotContain("trustno", error.ToString()));
    }

    [Fact]
    public void Values_take_the_forms_that_people_and_tools_write()
    {
        var path = FileOf("");
        File.WriteAllText(
            path,
            """{"Window": {"Records": 1e+06, "Duration": "90m"}, "Input": {"Gaps": "last"},}""",
            Encoding.Unicode);

        var detector = Load(new() { Files = [path] }).Detector;

        Assert.Equal(1_000_000, detector.Window.Records);
        Assert.Equal(TimeSpan.FromMinutes(90), detector.Window.Duration);
        Assert.Equal(GapPolicy.Last, detector.Gaps);
    }

    private AifStreamSettings Load(SettingsSources sources) => sources.Load(_warnings);

    private IReadOnlyList<SettingError> Errors(SettingsSources sources) =>
        Assert.Throws<SettingsException>(() => Load(sources)).Errors;

    private string FileOf(string json)
    {
        var path = Path.Combine(_folder.FullName, Path.GetRandomFileName());
        File.WriteAllText(path, json);
        return path;
    }
}
