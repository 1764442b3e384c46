using AifStream.Forest;
using Confluent.Kafka;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace AifStream.Kafka;

/// <summary>Scores the input topic until it is stopped or meets a fault that cannot heal.</summary>
public sealed partial class StreamWorker : BackgroundService
{
    // Clients that cannot reach their brokers take far longer to close than a pod has.
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(4);

    private readonly TaskCompletionSource<Exception?> _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly WorkerSettings _settings;
    private readonly WorkerObserver _observer;
    private readonly ILogger _logger;
    private readonly byte[]? _initialState;

    /// <exception cref="SettingsException">The settings cannot be used.</exception>
    public StreamWorker(WorkerSettings settings, WorkerObserver observer, ILogger<StreamWorker> logger)
    {
        SettingsException.ThrowIfAny(settings.Validate());
        (_settings, _observer, _logger) = (settings, observer, logger);
        _initialState = InitialStateFile.Read(settings);
    }

    /// <summary>
    /// Completes when the worker has let go of the brokers: with null after a stop, else with its fault.
    /// </summary>
    public Task<Exception?> Ended => _ended.Task;

    /// <summary>
    /// Starts the worker's own thread. <see cref="Ended"/> completes even after a stop that comes at once.
    /// </summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await base.StartAsync(cancellationToken);
        _ = ExecuteTask?.ContinueWith(_ => _ended.TrySetResult(null), TaskScheduler.Default);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        OnOwnThread(() => _ended.TrySetResult(Run(stoppingToken)));

    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private Exception? Run(CancellationToken stop)
    {
        WorkerContext? context = null;
        PollLoop? loop = null;
        using var ending = new CancellationTokenSource();
        try
        {
            context = new WorkerContext(_settings, _initialState, _observer, _logger);
            if (Connect(context, ending.Token, stop))
            {
                loop = new PollLoop(context);
                loop.Run(stop);
            }

            return context.Supervisor.Fault;
        }
        catch (Exception fault)
        {
            return fault;
        }
        finally
        {
            ending.Cancel();
            if (context is not null)
            {
                Close(context, loop);
            }
        }
    }

    /// <summary>Waits for the brokers and the topics. Returns false if a stop or a fault comes first.</summary>
    private bool Connect(WorkerContext context, CancellationToken ending, CancellationToken stop)
    {
        var options = context.Options;
        var brokers = new BrokerWatch(options, context.Admin, context.Clients, _observer, _logger);
        var topics = new TopicSetup(options, context.Admin, context.Clients, _logger);
        var connected = context.Supervisor.Start(
            () =>
            {
                brokers.AwaitFirstAnswer(ending);
                context.PartitionCounts = topics.Ensure(ending);
                context.Supervisor.Start(() => brokers.Watch(ending), ending);
                context.Supervisor.Start(() => topics.CheckCompaction(ending), ending);
                LogConnected(options.InputTopic, options.BootstrapServers, options.GroupId);
            },
            ending);
        while (!connected.Wait(100, CancellationToken.None) && !stop.IsCancellationRequested)
        {
            _observer.Heartbeat();
        }

        return !stop.IsCancellationRequested && context.Supervisor.Fault is null;
    }

    private void Close(WorkerContext context, PollLoop? loop)
    {
        var closed = OnOwnThread(() =>
        {
            try
            {
                loop?.Dispose();
            }
            catch (Exception failure) when (failure is KafkaException or WorkerException)
            {
                LogLeftBadly(failure.Message);
            }

            // A client must outlive every call into it.
            context.Supervisor.WaitForAll();
            context.Dispose();
        });
        Task.WaitAny([closed], loop is null ? ClosingTime / 8 : ClosingTime);
    }

    [LoggerMessage(LogLevel.Information, "Scoring {Topic} at {Servers} in the group {Group}.")]
    private partial void LogConnected(string topic, string servers, string group);

    [LoggerMessage(LogLevel.Warning, "Could not leave the group in good order: {Reason}")]
    private partial void LogLeftBadly(string reason);
}
