using System.Net;
using System.Net.Sockets;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using MQTTnet.Server;

namespace BeamController.Mqtt;

/// <summary>Accepts the embedded broker's connections on one address. MQTTnet's own listener has no limits and no way to add any.</summary>
internal sealed class BrokerListener(IPEndPoint endPoint) : IMqttServerAdapter
{
    public const int MostConnections = 64;

    private readonly Socket _socket = new(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
    private int _connections;

    public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        _socket.Bind(endPoint);
        _socket.Listen();
        _ = Task.Run(() => AcceptAsync(logger));
        return Task.CompletedTask;
    }

    public Task StopAsync()
    {
        Dispose();
        return Task.CompletedTask;
    }

    public void Dispose() => _socket.Dispose();

    private async Task AcceptAsync(IMqttNetLogger logger)
    {
        while (!_socket.SafeHandle.IsClosed)
        {
            try
            {
                _ = ServeAsync(await _socket.AcceptAsync(), logger);
            }
            catch (Exception fault) when (fault is SocketException or ObjectDisposedException)
            {
                await Task.Delay(50);
            }
        }
    }

    private async Task ServeAsync(Socket client, IMqttNetLogger logger)
    {
        try
        {
            if (Interlocked.Increment(ref _connections) > MostConnections)
                return;
            await Task.Yield();
            client.NoDelay = true;
            var channel = new LimitedChannel(new MqttTcpChannel(new NetworkStream(client), client.LocalEndPoint, client.RemoteEndPoint, null));
            using var connection = new MqttChannelAdapter(channel, new MqttPacketFormatterAdapter(new MqttBufferWriter(4096, 65535)), logger)
            {
                AllowPacketFragmentation = false,
            };
            await ClientHandler!(new NamingAdapter(connection));
        }
        catch (Exception fault) when (fault is SocketException or IOException or ObjectDisposedException)
        {
            // The client went away, which is its own affair.
        }
        finally
        {
            client.Dispose();
            Interlocked.Decrement(ref _connections);
        }
    }
}
