package dev.teleopd.hardware.driver;

import dev.teleopd.support.Clock;
import dev.teleopd.support.RateLimit;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.ReferenceCountUtil;

/**
 * Disconnects a robot that floods: reading it would take the time that control and video need, and its states would grow
 * old unseen. It goes behind the decoder, to count whole messages.
 */
public final class FloodLimit extends ChannelInboundHandlerAdapter {
    private static final int MAX_MESSAGES_PER_SECOND = 5000;

    private final RateLimit messages;
    private final String advice;

    public FloodLimit(Clock clock, String advice) {
        // The burst leaves room for what piles up while the network or the daemon pauses.
        this.messages = new RateLimit(clock, MAX_MESSAGES_PER_SECOND, 2 * MAX_MESSAGES_PER_SECOND);
        this.advice = advice;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (messages.tryAcquire()) {
            context.fireChannelRead(message);
        } else {
            ReferenceCountUtil.release(message);
            ReconnectingClient.disconnect(
                    context.channel(), "sends more than " + MAX_MESSAGES_PER_SECOND + " messages a second; " + advice);
        }
    }
}
