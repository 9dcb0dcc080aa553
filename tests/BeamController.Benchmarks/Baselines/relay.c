/* The floor: answers each MQTT message with a frame that was made beforehand. Arguments: broker port, topic, serial port, frame bytes. */
#include <arpa/inet.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static unsigned char frame[65536], packet[4096];

static void exchange(int broker, const void *bytes, size_t count) {
    if (write(broker, bytes, count) < 0 || read(broker, packet, sizeof packet) <= 0)
        exit(1);
}

int main(int argc, char **argv) {
    if (argc < 5)
        return 2;
    int broker = socket(AF_INET, SOCK_STREAM, 0), line = open(argv[3], O_WRONLY | O_NOCTTY), on = 1, length = atoi(argv[4]);
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(atoi(argv[1])), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    setsockopt(broker, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    if (connect(broker, (struct sockaddr *)&address, sizeof address))
        return 1;
    exchange(broker, "\x10\x0c\0\4MQTT\4\2\0\0\0\0", 14);
    unsigned char topic = strlen(argv[2]), subscribe[128] = {0x82, topic + 5, 0, 1, 0, topic};
    memcpy(subscribe + 6, argv[2], topic);
    exchange(broker, subscribe, topic + 7);
    memset(frame, 1, length - 1);
    fputs("ready\n", stderr);

    /* One message is under way at a time, so each read is one. */
    while (read(broker, packet, sizeof packet) > 0 && write(line, frame, length) > 0) {
    }
}
