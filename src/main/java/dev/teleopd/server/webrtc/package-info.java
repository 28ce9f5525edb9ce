/** WebRTC: the operator's seat, the video tracks and the data channels. */
package dev.teleopd.server.webrtc;
