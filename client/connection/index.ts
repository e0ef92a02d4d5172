export type { Role } from '../../shared/history/document.js';
export { createRoom, RoomError, roomLink, type Address, type NewRoom } from './api.js';
export { joinRoom, type JoinOptions, type Room, type RoomEvents, type Status } from './room.js';
