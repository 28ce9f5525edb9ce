package dev.teleopd.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.support.Text;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The datagram socket of sd_notify. Java has none of its own, so it is Netty's, which is loaded only for this. */
final class NotifySocket {
    private NotifySocket() {}

    /** {@code address} is a path, or an abstract name after an {@code @}. Never waits. */
    static void send(String address, String message) throws IOException {
        if (!Epoll.isAvailable()) {
            throw new IOException(Text.reason(Epoll.unavailabilityCause()));
        }
        Socket socket = Socket.newSocketDomainDgram();
        try {
            socket.connect(new DomainSocketAddress(address.startsWith("@") ? '\0' + address.substring(1) : address));
            byte[] bytes = message.getBytes(UTF_8);
            if (socket.write(ByteBuffer.allocateDirect(bytes.length).put(bytes), 0, bytes.length) == 0) {
                throw new IOException("its queue is full");
            }
        } finally {
            socket.close();
        }
    }
}
