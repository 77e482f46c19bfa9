package dev.tailwatch.stage;

import java.util.List;

/**
 * What the members of a whole said in one interval. An interval in which none said anything has no
 * tick. Times rise, unless the clocks of most members were set back.
 *
 * @param timeMicros the time of its newest value
 * @param stepMicros the length of the interval, which follows the members' pace and so may change
 * @param members all that the whole has, by slot, whether or not they have a value now
 * @param left those that have gone for good since the last tick; a new member may have their slots
 * @param refused how many further series have a value now, for which the whole has no room
 */
public record Tick(
    long timeMicros, long stepMicros, List<Member> members, List<Integer> left, int refused) {}
